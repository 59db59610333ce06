// with unproven-assertion
export function proved(sizes: Map<string, number>, stack: string[], name: string) {
  if (sizes.has(name)) sizes.get(name)!.toFixed();
  while (stack.length) stack.pop()!.trim();
  name!.trim();
}

export function unproven(sizes: Map<string, number>, stack: string[], isOn: boolean, name?: string) {
  sizes.get("a")!.toFixed(); // warn unproven-assertion
  stack.pop()!.trim(); // warn unproven-assertion
  name!.trim(); // warn unproven-assertion
  let late: string;
  for (const text of isOn ? ["a"] : ["b"]) late = text;
  late!.trim(); // warn unproven-assertion
}
