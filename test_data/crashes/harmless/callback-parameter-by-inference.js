// Inference gives the elements all that the variable ever holds, though only arrays are pushed.
export function fold(lines) {
  const groups = [];
  let last = false;
  for (let at = 0; at < lines.length; at++) {
    if (!last || !lines[at].startsWith(" ")) {
      last = [lines[at]];
      groups.push(last);
    } else {
      last.push(lines[at]);
    }
  }
  const marks = [lines.length > 1 && ["many"], ["one"]].filter(Boolean);
  return [groups.map((group) => group.join("")), marks.map((mark) => mark.join(""))];
}
