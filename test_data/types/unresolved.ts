// What cannot be worked out spreads, and causes no error.
import { isText, Base, value } from "./missing";

class Derived extends Base {}

function guarded(x: string | null) {
  value.anything; //: unresolved
  new Derived().inherited; //: unresolved
  if (isText(x)) x.length; //: unresolved
}

import type { Options, Ref } from "./missing";

interface Props extends Options { own?: string }
function copy(props: Props, maybe: Props | undefined) {
  const { own, ...rest } = props;
  rest.inherited; //: unresolved
  ({ ...props }).inherited; //: unresolved
  let options = maybe || {};
  options.own; //: string | undefined
}

declare function unref<T>(value: Ref<T>): T;
unref(1); //: unresolved

declare function schedule(task: (...args: Options) => Options): void;
function run<A extends unknown[]>(task: (...args: A) => void) {
  schedule(task);
}

[1].reduce((sum, item) => sum.add(item), value);
