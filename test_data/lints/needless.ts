// with unnecessary-assertion
declare function take(value: string | undefined): void;
declare function make<T>(): T;

export function needless(name: string, maybe: string | undefined, rows: string[]) {
  name!.trim(); // warn unnecessary-assertion
  (name as string).trim(); // warn unnecessary-assertion
  (<string[]>rows).pop(); // warn unnecessary-assertion
  take(maybe!); // warn unnecessary-assertion
  if (maybe) maybe!.trim(); // warn unnecessary-assertion
}

export function neededByTsc(maybe: string | undefined, sizes: Map<string, number>, isOn: boolean, loose: any) {
  maybe!.trim();
  loose!.trim();
  if (sizes.has("a")) sizes.get("a")!.toFixed();
  let late: string;
  for (const text of isOn ? ["a"] : ["b"]) late = text;
  late!.trim();
  const mode = "on";
  let wider = mode as "on";
  const inferred = make() as string;
  const sealed = [1] as const;
}
