var library = exports;
library.version = 1;
exports.names = [];

exports.version; //: 1
module.exports.names; //: any[]

class Info {}
Info.prototype.defined = false;
new Info().defined; //: boolean

class Base {
  close() {}
}
class Client extends Base {
  constructor() {
    super();
    this.close; //: () => void
    this.close = () => {};
  }
}

/** @constructor */
function Stream() {
  this.tokens = [1];
}
Stream.prototype = {
  isEmpty: function () {
    return !this.tokens.length;
  },
};

/**
 * @callback Check
 * @param {unknown} this
 * @param {number} size
 * @returns {boolean}
 */
/** @type {Check} */
const check = function (size) {
  size; //: number
  return true;
};

/**
 * @typedef {object} Message
 * @type {object}
 * @property {string} data
 */
/**
 * @param {number=} limit
 * @param {Message} message
 */
function send(limit, message) {
  message.data; //: string
}
send(undefined, { data: "" });

const tree = { a: { b: { c: [[{ d: 1 }]] } } };
tree.a.b.c[0][0].d; //: number
