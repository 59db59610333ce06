// Whether the helper's test can fail is up to what its callers pass.
function topOf(node, root) {
  if (node === root) return null;
  return { node };
}
export const first = (selection, root) => topOf(selection.start, root).node; // crashes
