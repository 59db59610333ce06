// A predicate that is not followed may be what rules the absent value out.
const isNode = (it) => Number(it != null) + Number(Object(it).kind) > 1;
export function mount(selector, fallback) {
  let target;
  if (selector) target = fallback.child;
  if (!isNode(target)) target = fallback;
  target.append("x");
}
function parentOf(block) {
  if (block && block.parent) return { children: [] };
  return null;
}
export const siblings = (block) => (block.parent ? parentOf(block).children : []);
