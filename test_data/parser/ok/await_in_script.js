await (a);
var yield = await;
async function f() { await (a); function g() { await (a); } }
f<a>(b);
