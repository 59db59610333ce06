declare function f<T extends U>(a: T): asserts a is V;
export declare const enum E { A, "b" = 1, }
interface I<T> extends A.B<T>, C {
  (a): T;
  new <U>(a): T,
  new?: T
  readonly [key: string]: T;
  m?<U>(): this is T;
  get a(): T;
}
declare namespace A.B { let a; }
declare module "a" { global {} }
declare module "b";
declare global {}
type Upper<S> = intrinsic;
