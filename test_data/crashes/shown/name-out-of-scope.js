// A name is read outside the function or the block that declares it, or is declared nowhere in a module.
const store = require("store");
exports.load = (id) =>
  new Promise((resolve, reject) => store.read(id, resolve, reject)).then((row) => {
    if (!row) return reject(new Error("no row")); // crashes
    return row;
  });
exports.save = (row) => {
  try {
    store.write(row);
  } catch (error) {
    console.log(err.message); // crashes
  }
};
exports.sum = (rows) => {
  for (const entry of rows) store.touch(entry);
  return entry.total; // crashes
};
