function hoisting(early = late, sibling = early): typeof early {
  hoisted, inner, late;
  { var hoisted; function inner() {} let late; late; }
  let late;
}
function meanings<T>(T: T) {
  type value = 1;
  const Shape = value;
  interface Shape { next: Shape }
  enum Kind { A, B = A }
  let kind: Kind.A;
  return class Own<U> extends Own { field: U = () => this; };
}
function lexical() { return () => [this, arguments, function () {}]; }
