f<A, B<C>>(d);
f(a < b, c > d);
a < b || c > (d);
a < b >= c;
a < b >> c;
f<A>;
f<A>`b`;
f?.<A>(b);
f<<T>(a: T) => T>(b);
a << b;
class A extends B<C>
{}
