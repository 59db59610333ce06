interface Point { x: number; y: number }
declare function draw(point: Point): void;

function mistakes(value: string | number, mode: "on" | "off", point: Point) {
  (value ? point : { x: 1 } as { x: 1 }).y;
  if (mode === "on") return;
  if (mode === "on") return;
  const half: Point = { x: 1 };
  draw({ x: 1, y: "2" });
  draw(value);
  point();
  for (const part of point);
  value * 2;
  point + 1;
}
