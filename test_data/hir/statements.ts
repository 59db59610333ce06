function flow(items) {
  outer: for (let i = 0; i < 1; i++) {
    for (const { key, value: [first, , ...others] = [] } of items) continue outer;
    for (key in items) break;
  }
  do ; while (items);
  while (items) debugger;
  switch (items) {
    case 1: let scoped;
    default: scoped;
  }
  try { throw 1; } catch (error) { error; } finally { error; }
  if (items) return; else { using held = items; }
}
