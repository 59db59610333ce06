// The file does not count on its markup, since it tests another lookup.
export const hide = () => document.querySelector(".menu")?.remove();
export const show = () => document.querySelector(".panel").classList.add("open"); // crashes
