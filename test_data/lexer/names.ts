$, _a1, größe, 変数, имя, 𠮷, \u0061b, a\u{62}, ifé;
let type = of.if.#secret;
