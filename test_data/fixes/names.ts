// No removal may take the last use of a name.
import type { Once, Twice, Shadowed as Renamed } from "./shapes";
import * as shapes from "./shapes";
import { make } from "./shapes";

export const once = () => make().once as Once; // suggested
export const first = () => make().twice as Twice; // fixed
export const second = () => make().twice as Twice; // suggested
export const renamed = () => make().shadowed as Renamed; // suggested
export const shadow = <Renamed>(value: Renamed) => value;
export const qualified = () => make().once as shapes.Once; // suggested
export const inline = () => make().once as import("./shapes").Once; // suggested

type Count = number;
const Count = 1;
export const local = () => (Count + make().count) * (make().count as Count); // suggested

export type Shared = number;
export const shared = () => make().count as Shared; // fixed
export function model(count: number, like: number) {
  return count as typeof like; // suggested
}
export const parameter = <T>(value: T) => value as T; // fixed
