// The result is used where the error has come: before the test of it, or after one that does not leave.
import { exec } from "node:child_process";
export function read(store, done) {
  store.read(function (err, block) {
    console.log(block.length); // crashes
    if (err) return done(err);
  });
  store.read((err, block) => {
    if (err) console.error("failed");
    done(block.length); // crashes
  });
  store.read((err, block) => (err ? done(err) : done(null, block.length)));
  exec("date", (err, output) => done(output.trim()));
}
