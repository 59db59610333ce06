// A page's script knows its markup, however the id is made. It does not know what a text holds.
export const mark = (id) => document.getElementById(id).classList.add("on");
export const year = (text, pattern) => text.match(pattern)[1]; // crashes
