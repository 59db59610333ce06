// A place with too many values forgets those that are present, and keeps the absent one.
export function pick(kind) {
  let shape = null;
  if (kind.isA) shape = { corners: 0 };
  if (kind.isB) shape = { corners: 1 };
  if (kind.isC) shape = { corners: 2 };
  if (kind.isD) shape = { corners: 3 };
  if (kind.isE) shape = { corners: 4 };
  if (kind.isF) shape = { corners: 5 };
  if (kind.isG) shape = { corners: 6 };
  return shape.corners; // crashes
}
