// What the generated programs call. Each runs several times, with other tosses of the coin.
let seen = new Map();
let state = 1;
let tosses = 0;

// It comes up false for good after a while, which ends every loop and recursion.
function flip() {
  state = (state * 48271) % 2147483647;
  return tosses-- > 0 && state % 8 < 5;
}

function see(read, value) {
  const text = value === undefined ? "undefined" : typeof value === "object" && value !== null ? "Box" : JSON.stringify(value);
  seen.set(read, (seen.get(read) ?? new Set()).add(text));
}

// strait sees no body for this one.
function meddle(box) {
  if (flip()) box.a = flip() ? null : 7;
  if (flip()) box.items.length = 0;
  if (flip()) box.table.clear();
  if (flip()) delete box.record.k;
  if (flip() && box.next) box.next.b = undefined;
  if (flip()) box.next = null;
}

async function observe(program) {
  seen = new Map();
  for (let run = 1; run <= 12; run++) {
    [state, tosses] = [run * 7919, 150];
    await program();
    await new Promise(setImmediate);
  }
  console.log([...seen].map(([read, values]) => `${read} ${[...values].join(" ")};`).join(""));
}
