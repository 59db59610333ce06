a
++b
a
(b)
function f() { return
a }
type
A = B
declare
let c
abstract
class C { get
  x() {} static
  y
  readonly
  z }
let d: T
[e] = f
async
function g() {}
a
!b
