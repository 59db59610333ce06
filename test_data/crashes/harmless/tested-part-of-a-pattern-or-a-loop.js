// A test of a pair's part, or of a loop's element, is no sign that a lookup can fail.
export function height(useFiles) {
  const [files] = useFiles();
  const title = files?.length ? "Files" : "";
  return title + files.length;
}
export function mark(all) {
  for (const options of all) if (!(options && options.lean)) options.lean = true;
}
