0, 1_000, .5, 5., 1.5e-3, 0xFF, 0o17, 0b1_0, 10n, 0xFn, 1..toString;
'a\'b', "\u{1F600}\x41", 'line \
continued';
`plain`, `a${b}c${{ d: `e${f}` }}\`\${`;
/[/\]]\//gu, /=/, a / b / c, a++ / 2;
if (a) /'/.test(b);
