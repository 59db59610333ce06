function branches(a?: { b?: string }, c?: string) {
  if (a?.b && !c) return;
  c ??= a ? "x" : "y";
}
function loops(items: string[], n: number) {
  outer: while (n) {
    for (const item of items) {
      if (item) continue outer;
      break;
    }
    n--;
  }
}
function cases(n: number) {
  switch (n) {
    case 1:
    case 2:
      n = 0;
    case 3:
      throw n;
  }
}
async function cleanup(run: () => Promise<void>) {
  let state;
  try {
    await run();
    return;
  } catch {
    state = 1;
  } finally {
    run();
  }
}
function closures(x: string | null) {
  (() => { x = ""; })();
  return () => x;
}
