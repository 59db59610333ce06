import type { Rule } from "./data.js";
import { decode } from "./decode.js";
import { addon } from "./native.js";

/** Every lint rule. */
export function rules(): Rule[] {
  return decode(addon().rules());
}
