// A member called `length` need not be a number.
export const isTiny = (column) => column.length.toLowerCase() === "tiny";
