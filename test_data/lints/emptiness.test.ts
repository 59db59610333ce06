export const first = ["a"].filter((text) => text === "b")[0].length;
