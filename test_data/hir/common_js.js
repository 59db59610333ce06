const whole = require("whole"), { a, b: c } = require("parts"), d = require("parts").d;
const { withDefault = 1 } = require("parts");
function main(require) { require("shadowed"); }
var space = {};
/** @type {string} */
space.name = "";
module.exports = main;
/** @type {number} */
module.exports.count = 0;
/** @param {string} text */
exports.print = function (text) {};
exports.alias = space;
Object.defineProperty(exports, "defined", { value: 1 });
