// ECMA-262: the global object, Object, Function, Boolean, Symbol, errors, JSON, Reflect and Proxy.
//
// These files serve when no `typescript` package is installed. Interfaces have the names that TypeScript code
// refers to and augments. Helpers that exist only here start with two underscores.

declare const NaN: number;
declare const Infinity: number;
declare function eval(source: string): any;
declare function isFinite(value: number): boolean;
declare function isNaN(value: number): boolean;
declare function parseFloat(text: string): number;
declare function parseInt(text: string, radix?: number): number;
declare function decodeURI(encoded: string): string;
declare function decodeURIComponent(encoded: string): string;
declare function encodeURI(uri: string): string;
declare function encodeURIComponent(component: string | number | boolean): string;

type PropertyKey = string | number | symbol;

interface TypedPropertyDescriptor<T> {
  configurable?: boolean;
  enumerable?: boolean;
  get?: () => T;
  set?: (value: T) => void;
  value?: T;
  writable?: boolean;
}
interface PropertyDescriptor extends TypedPropertyDescriptor<any> {}
interface PropertyDescriptorMap {
  [key: PropertyKey]: PropertyDescriptor;
}

declare var Object: ObjectConstructor;
interface ObjectConstructor {
  (value?: any): any;
  new (value?: any): Object;
  assign<T extends {}, A>(target: T, a: A): T & A;
  assign<T extends {}, A, B>(target: T, a: A, b: B): T & A & B;
  assign<T extends {}, A, B, C>(target: T, a: A, b: B, c: C): T & A & B & C;
  assign(target: object, ...sources: any[]): any;
  create(prototype: object | null, properties?: PropertyDescriptorMap & ThisType<any>): any;
  defineProperties<T>(target: T, properties: PropertyDescriptorMap & ThisType<any>): T;
  defineProperty<T>(target: T, key: PropertyKey, attributes: PropertyDescriptor & ThisType<any>): T;
  entries<V>(source: { [key: string]: V } | ArrayLike<V>): [string, V][];
  entries(source: {}): [string, any][];
  freeze<T extends Function>(target: T): T;
  // `Literal` keeps the literal types of the top-level properties, which can no longer change.
  freeze<T extends Record<string, Literal | object | null | undefined>, Literal extends PropertyKey | bigint | boolean>(
    target: T,
  ): Readonly<T>;
  freeze<T>(target: T): Readonly<T>;
  fromEntries<V = any>(entries: Iterable<readonly [PropertyKey, V]>): { [key: string]: V };
  fromEntries(entries: Iterable<readonly any[]>): any;
  getOwnPropertyDescriptor(source: any, key: PropertyKey): PropertyDescriptor | undefined;
  getOwnPropertyDescriptors(source: any): { [key: string]: PropertyDescriptor };
  getOwnPropertyNames(source: any): string[];
  getOwnPropertySymbols(source: any): symbol[];
  getPrototypeOf(source: any): any;
  groupBy<K extends PropertyKey, T>(items: Iterable<T>, keyOf: (item: T, index: number) => K): Partial<Record<K, T[]>>;
  hasOwn(source: object, key: PropertyKey): boolean;
  is(a: any, b: any): boolean;
  isExtensible(value: any): boolean;
  isFrozen(value: any): boolean;
  isSealed(value: any): boolean;
  keys(source: {}): string[];
  preventExtensions<T>(target: T): T;
  readonly prototype: Object;
  seal<T>(target: T): T;
  setPrototypeOf(target: any, prototype: object | null): any;
  values<V>(source: { [key: string]: V } | ArrayLike<V>): V[];
  values(source: {}): any[];
}
interface Object {
  constructor: Function;
  hasOwnProperty(key: PropertyKey): boolean;
  isPrototypeOf(value: unknown): boolean;
  propertyIsEnumerable(key: PropertyKey): boolean;
  toLocaleString(): string;
  toString(): string;
  valueOf(): Object;
}

declare var Function: FunctionConstructor;
interface FunctionConstructor {
  (...parametersAndBody: string[]): Function;
  new (...parametersAndBody: string[]): Function;
  readonly prototype: Function;
}
interface Function {
  apply(thisArg: any, args?: any): any;
  bind(thisArg: any, ...args: any[]): any;
  call(thisArg: any, ...args: any[]): any;
  readonly length: number;
  readonly name: string;
  prototype: any;
  toString(): string;
  [Symbol.hasInstance](value: any): boolean;
}

// What functions and classes have in place of `Function`'s members under `strictBindCallApply`.
interface CallableFunction extends Function {
  apply<This, Result>(this: (this: This) => Result, thisArg: This): Result;
  apply<This, Args extends any[], Result>(this: (this: This, ...args: Args) => Result, thisArg: This, args: Args): Result;
  bind<F>(this: F, thisArg: ThisParameterType<F>): OmitThisParameter<F>;
  bind<This, Bound extends any[], Rest extends any[], Result>(
    this: (this: This, ...args: [...Bound, ...Rest]) => Result,
    thisArg: This,
    ...bound: Bound
  ): (...rest: Rest) => Result;
  call<This, Args extends any[], Result>(this: (this: This, ...args: Args) => Result, thisArg: This, ...args: Args): Result;
}
interface NewableFunction extends Function {
  apply<This>(this: new () => This, thisArg: This): void;
  apply<This, Args extends any[]>(this: new (...args: Args) => This, thisArg: This, args: Args): void;
  bind<F>(this: F, thisArg: any): F;
  bind<Bound extends any[], Rest extends any[], Instance>(
    this: new (...args: [...Bound, ...Rest]) => Instance,
    thisArg: any,
    ...bound: Bound
  ): new (...rest: Rest) => Instance;
  call<This, Args extends any[]>(this: new (...args: Args) => This, thisArg: This, ...args: Args): void;
}

interface IArguments {
  [index: number]: any;
  callee: Function;
  length: number;
  [Symbol.iterator](): ArrayIterator<any>;
}

// Hosts add the members of these three.
interface ImportMeta {}
interface ImportAttributes {
  [name: string]: string;
}
interface ImportCallOptions {
  with?: ImportAttributes;
}

declare var Boolean: BooleanConstructor;
interface BooleanConstructor {
  (value?: unknown): boolean;
  new (value?: unknown): Boolean;
  readonly prototype: Boolean;
}
interface Boolean {
  valueOf(): boolean;
}

declare var Symbol: SymbolConstructor;
interface SymbolConstructor {
  (description?: string | number): symbol;
  readonly asyncDispose: unique symbol;
  readonly asyncIterator: unique symbol;
  readonly dispose: unique symbol;
  for(key: string): symbol;
  readonly hasInstance: unique symbol;
  readonly isConcatSpreadable: unique symbol;
  readonly iterator: unique symbol;
  keyFor(registered: symbol): string | undefined;
  readonly match: unique symbol;
  readonly matchAll: unique symbol;
  readonly prototype: Symbol;
  readonly replace: unique symbol;
  readonly search: unique symbol;
  readonly species: unique symbol;
  readonly split: unique symbol;
  readonly toPrimitive: unique symbol;
  readonly toStringTag: unique symbol;
  readonly unscopables: unique symbol;
}
interface Symbol {
  readonly description: string | undefined;
  toString(): string;
  valueOf(): symbol;
}

interface Error {
  cause?: unknown;
  message: string;
  name: string;
  stack?: string;
}
interface ErrorOptions {
  cause?: unknown;
}
interface __ErrorConstructor<E> {
  (message?: string, options?: ErrorOptions): E;
  new (message?: string, options?: ErrorOptions): E;
  readonly prototype: E;
}
declare var Error: ErrorConstructor;
interface ErrorConstructor extends __ErrorConstructor<Error> {
  isError(value: unknown): value is Error;
}
declare var EvalError: EvalErrorConstructor;
interface EvalErrorConstructor extends __ErrorConstructor<EvalError>, ErrorConstructor {
  readonly prototype: EvalError;
}
interface EvalError extends Error {}
declare var RangeError: RangeErrorConstructor;
interface RangeErrorConstructor extends __ErrorConstructor<RangeError>, ErrorConstructor {
  readonly prototype: RangeError;
}
interface RangeError extends Error {}
declare var ReferenceError: ReferenceErrorConstructor;
interface ReferenceErrorConstructor extends __ErrorConstructor<ReferenceError>, ErrorConstructor {
  readonly prototype: ReferenceError;
}
interface ReferenceError extends Error {}
declare var SyntaxError: SyntaxErrorConstructor;
interface SyntaxErrorConstructor extends __ErrorConstructor<SyntaxError>, ErrorConstructor {
  readonly prototype: SyntaxError;
}
interface SyntaxError extends Error {}
declare var TypeError: TypeErrorConstructor;
interface TypeErrorConstructor extends __ErrorConstructor<TypeError>, ErrorConstructor {
  readonly prototype: TypeError;
}
interface TypeError extends Error {}
declare var URIError: URIErrorConstructor;
interface URIErrorConstructor extends __ErrorConstructor<URIError>, ErrorConstructor {
  readonly prototype: URIError;
}
interface URIError extends Error {}
declare var AggregateError: AggregateErrorConstructor;
interface AggregateErrorConstructor {
  (errors: Iterable<any>, message?: string, options?: ErrorOptions): AggregateError;
  new (errors: Iterable<any>, message?: string, options?: ErrorOptions): AggregateError;
  readonly prototype: AggregateError;
}
interface AggregateError extends Error {
  errors: any[];
}

declare var JSON: JSON;
interface JSON {
  parse(text: string, reviver?: (this: any, key: string, value: any) => any): any;
  stringify(
    value: any,
    replacer?: ((this: any, key: string, value: any) => any) | readonly (string | number)[] | null,
    space?: string | number,
  ): string;
}

declare namespace Reflect {
  function apply(target: Function, thisArg: any, args: ArrayLike<any>): any;
  function construct(target: Function, args: ArrayLike<any>, newTarget?: Function): any;
  function defineProperty(target: object, key: PropertyKey, attributes: PropertyDescriptor & ThisType<any>): boolean;
  function deleteProperty(target: object, key: PropertyKey): boolean;
  function get(target: object, key: PropertyKey, receiver?: unknown): any;
  function getOwnPropertyDescriptor(target: object, key: PropertyKey): PropertyDescriptor | undefined;
  function getPrototypeOf(target: object): object | null;
  function has(target: object, key: PropertyKey): boolean;
  function isExtensible(target: object): boolean;
  function ownKeys(target: object): (string | symbol)[];
  function preventExtensions(target: object): boolean;
  function set(target: object, key: PropertyKey, value: any, receiver?: unknown): boolean;
  function setPrototypeOf(target: object, prototype: object | null): boolean;
}

declare var Proxy: ProxyConstructor;
interface ProxyConstructor {
  new <T extends object>(target: T, handler: ProxyHandler<T>): T;
  revocable<T extends object>(target: T, handler: ProxyHandler<T>): { proxy: T; revoke(): void };
}
interface ProxyHandler<T extends object> {
  apply?(target: T, thisArg: any, args: any[]): any;
  construct?(target: T, args: any[], newTarget: Function): object;
  defineProperty?(target: T, key: string | symbol, attributes: PropertyDescriptor): boolean;
  deleteProperty?(target: T, key: string | symbol): boolean;
  get?(target: T, key: string | symbol, receiver: any): any;
  getOwnPropertyDescriptor?(target: T, key: string | symbol): PropertyDescriptor | undefined;
  getPrototypeOf?(target: T): object | null;
  has?(target: T, key: string | symbol): boolean;
  isExtensible?(target: T): boolean;
  ownKeys?(target: T): ArrayLike<string | symbol>;
  preventExtensions?(target: T): boolean;
  set?(target: T, key: string | symbol, value: any, receiver: any): boolean;
  setPrototypeOf?(target: T, prototype: object | null): boolean;
}
