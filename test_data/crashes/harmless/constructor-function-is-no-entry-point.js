// An exported constructor makes another object, and a later step of a chain runs after an earlier one.
export function Query(options) { this.options = options; this.rows = null; }
Query.prototype.show = async function (ready) {
  if (!this.rows) return;
  await ready;
  this.rows.sort();
};
Query.prototype.run = function (ready) {
  if (!this.options) return;
  return ready.then(() => this.options.limit).then(() => { this.options = null; });
};
