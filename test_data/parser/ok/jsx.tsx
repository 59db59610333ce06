<a-b c d:e="\" f={g} {...h} i=<j /> />;
<A.B<T>>it's // text {a}{/* empty */}{...b}<this.C /></A.B>;
<><br /></> > 1;
<T,>(a) => <T extends>b</T>;
<T extends U>(a) => a;
