// A function that calls none is followed, however deep the chain before it is.
const name = (user) => user.name; // crashes
const label = (user) => name(user);
const cell = (user) => label(user);
const row = (user) => cell(user);
const table = (user) => row(user);
export const page = () => table(null);
