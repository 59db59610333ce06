// The fallback that a lookup was not given is no evidence, here or in the next callee.
function pick(table, key, fallback) { return key in table ? table[key] : fallback; }
function total(samples) { return samples.length; }
export const summary = (table, key) => total(pick(table, key));
