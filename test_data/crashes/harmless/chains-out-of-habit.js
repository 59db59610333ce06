// A `?.` on an element of a stored array, or on what another such chain gave, shows no way to a crash.
export function widen(entry) {
  const box = entry.voices[0]?.notes[0]?.box;
  box.left = 0;
}
export function toggle(event) {
  const image = event?.currentTarget;
  const icon = image?.nextElementSibling;
  icon.hidden = true;
}
