function f() {
  if (a) {
}
done();
