function Colour(text) {
  if (!(this instanceof Colour)) return new Colour(text);
  this.text = text;
}
Colour.prototype.hex = function () { return this.text; };
module.exports = (text) => Colour(text).hex();
