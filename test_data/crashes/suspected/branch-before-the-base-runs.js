// One branch leaves the field absent, and the base that is then handed `this` knows nothing of it.
const Base = require("base");
function Item(list) {
  if (Array.isArray(list)) this.list = list;
  else this.list = undefined;
  Base.call(this);
}
Item.prototype.size = function () { return this.list.length; }; // crashes
module.exports = Item;
