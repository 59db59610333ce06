a >>= b >>> c >= d >> e;
a ??= b?.c ?? d ? .5 : e?.5:f;
a **= b !== c <= d << e;
let x: A<B<C>>= y;
