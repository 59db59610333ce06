}
first();
f(a, : b);
second();
x = { a: 1; b: 2 };
class A { , a }
cosnt b = 1;
a + b = c;
try {}
done();
