<a><b></a>;
first();
<a></b>;
second();
<a b= />;
third();
<a /><b />;
fourth();
<a>open
