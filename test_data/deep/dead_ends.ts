const refuse = (why: string) => { throw new Error(why); };
async function abort(): Promise<never> { throw new Error(); }
class Base { unfinished() { throw new Error(); } }

async function calls(a?: string, b?: string, c?: string, d?: string) {
  const local = { stop() { return refuse(""); } };
  a ?? refuse("a");
  a; //: default string | undefined, deep string
  if (!b) await abort();
  b; //: default string | undefined, deep string
  if (!c) local.stop();
  c; //: default string | undefined, deep string
  if (!d) new Base().unfinished();
  d; //: string | undefined
}
function dead(value: string | null) {
  return;
  if (value === null) return;
  value; //: default string | null, deep string
}
function promotion(tested: unknown, untested: unknown) {
  if (typeof tested !== "string") tested = "";
  tested; //: default unknown, deep string
  untested = "";
  untested; //: unknown
}
