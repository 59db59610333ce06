if (a) b; else if (c) d; else {}
do a; while (b) c;
outer: while (a) { continue outer; break; }
for (;;);
for (let i = 0, n = ("a" in b); i < n; i++);
for (a in b);
for await (const [a] of b);
for (using of of);
for (await using a of b);
switch (a) { case 1: default: b; }
try {} catch {} finally {}
try {} catch ({ a }: any) { throw a; }
with (a) debugger;
using a = b;
let a!: T, { b, c: [, d = 1, ...e], [f]: g, ...h } = i;
