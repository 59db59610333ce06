// What cannot be worked out spreads, and causes no error.
import { isText, Base, value } from "./missing";

class Derived extends Base {}

function guarded(x: string | null) {
  value.anything; //: unresolved
  new Derived().inherited; //: unresolved
  if (isText(x)) x.length; //: unresolved
}
