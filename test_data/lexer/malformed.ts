a = 'open
b = /open
c = 0x;
d = 0b;
e = 1e;
f = 1__0;
g = 1_;
h = 017;
i = 019;
j = 3px;
k = '\u12';
l = ¤;
<<<<<<< ours
m = 1;
=======
m = 2;
>>>>>>> theirs
/* open
