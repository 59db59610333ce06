// This is only suspected: nothing shows that the helper's test ever fails.
function topOf(node, root) {
  if (node === root) return null;
  return { node };
}
export const first = (selection, root) => topOf(selection.start, root).node;
