function f() {
  a.
  const b = 1;
  c?.
}
let d = ;
let e: = 1;
if (g.) h;
i[];
import { j, from "k";
done();
