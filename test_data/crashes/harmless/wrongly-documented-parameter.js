/** @param {string[]} input */
export function numbers(input) { return input.split(",").map(Number); }
