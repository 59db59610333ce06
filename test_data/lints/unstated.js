// By default the wrong sort has to be stated for the value itself.
export class Counter {
  start() {
    this.count = 0;
    this.label = "";
  }
  step() {
    this.count++;
    this.label.trim();
  }
}

function setting(value) {
  return value ? [value] : "none";
}

function lookUp(key) {
  if (key) return 1;
}

function headerOf(text) {
  return { size: text ? 1 : null };
}

function parsed(text) {
  return text ? 1 : null;
}

/**
 * @param {string} paths
 * @param {Object} list
 * @param {unknown} anything
 * @param {{ line?: number, size: number | null }} place
 */
export function types(paths, list, anything, place, flag) {
  paths = paths.split(" ");
  paths.some(Boolean);
  list.forEach(String);
  anything.toString();
  place.line - 1;
  place.size - 1; // warn type-mismatch-operation
  const rows = flag ? [] : {};
  if (flag) rows.push(1);
  let text = "";
  text = text.split(",");
  text.pop();
}

export function sources(flag, keys) {
  setting(flag).join();
  lookUp(flag).toFixed();
  parsed(flag).toFixed(); // warn unsafe-formatting-methods
  "a".match(/b/).toString(); // warn unsafe-formatting-methods
  "a.b".split(".").pop().trim();
  parsed(flag) * 2;
  const header = { size: flag ? 1 : null };
  header.size.toFixed();
  headerOf(flag).size.toFixed();
  Object.keys(keys).sort((a, b) => a - b);
  const digits = "5";
  digits * 2; // warn type-mismatch-operation
  let total = null;
  if (flag) total = 1;
  total.toFixed(); // warn unsafe-formatting-methods
  let size;
  if (flag) size = 1;
  else size = "large";
  size / 2; // warn type-mismatch-operation
}

/**
 * @param {string | number} first
 * @param {string | number} second
 * @param {Map<string, string>} names
 */
export function care(first, second, names, isText) {
  if (isText(first)) first.toLowerCase();
  let sort = typeof second;
  if (sort === "string") second.toLowerCase();
  names.get("a").trim(); // warn unsafe-formatting-methods
  if (names.get("b")) names.get("b").trim();
}

/** @param {string[]} suites */
export function hooks(suites) {
  suites[0].trim(); // warn unsafe-array-operations
  return { before: (name) => suites[0].concat(name) };
}

/** @param {number[]} parts */
export function nanoseconds(parts) {
  if (parts[3] > 0) parts[3].toString();
}

const discount = Math.random() ? 1 : null;

/** @param {{ price: number | null }} props */
export function Price(props) {
  const { price } = props;
  price.toFixed(); // warn unsafe-formatting-methods
  discount.toFixed(); // warn unsafe-formatting-methods
}
