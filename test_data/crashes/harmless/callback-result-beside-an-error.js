// The result is left out only where there is an error, and `for`-`in` takes an absent object.
function done(error, rows) { if (error) return 0; return rows.length; }
function count(table) { let total = 0; for (const key in table) total += table[key].size; return total; }
export function fail(error) { return done(error) + count(); }
