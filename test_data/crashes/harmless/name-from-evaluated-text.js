// The text declares the function that is read after it has run.
function compile(text) {
  eval(text);
  return template;
}
function render(template) { return template(); }
