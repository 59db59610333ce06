// ECMA-262: iteration, generators, promises and disposal.

type IteratorResult<T, TReturn = any> = IteratorYieldResult<T> | IteratorReturnResult<TReturn>;
interface IteratorYieldResult<T> {
  done?: false;
  value: T;
}
interface IteratorReturnResult<TReturn> {
  done: true;
  value: TReturn;
}

// `undefined` under `strictBuiltinIteratorReturn`, and otherwise `any`.
type BuiltinIteratorReturn = intrinsic;

interface Iterable<T, TReturn = any, TNext = any> {
  [Symbol.iterator](): Iterator<T, TReturn, TNext>;
}
interface Iterator<T, TReturn = any, TNext = any> {
  next(...sent: [] | [TNext]): IteratorResult<T, TReturn>;
  return?(result?: TReturn): IteratorResult<T, TReturn>;
  throw?(exception?: any): IteratorResult<T, TReturn>;
}
interface IterableIterator<T, TReturn = any, TNext = any> extends Iterator<T, TReturn, TNext> {
  [Symbol.iterator](): IterableIterator<T, TReturn, TNext>;
}

// An iterator that inherits from %Iterator.prototype%.
interface IteratorObject<T, TReturn = unknown, TNext = unknown> extends Iterator<T, TReturn, TNext> {
  drop(limit: number): IteratorObject<T, undefined>;
  every(test: (item: T, index: number) => unknown): boolean;
  filter<S extends T>(test: (item: T, index: number) => item is S): IteratorObject<S, undefined>;
  filter(test: (item: T, index: number) => unknown): IteratorObject<T, undefined>;
  find<S extends T>(test: (item: T, index: number) => item is S): S | undefined;
  find(test: (item: T, index: number) => unknown): T | undefined;
  flatMap<R>(convert: (item: T, index: number) => Iterable<R> | Iterator<R>): IteratorObject<R, undefined>;
  forEach(visit: (item: T, index: number) => void): void;
  map<R>(convert: (item: T, index: number) => R): IteratorObject<R, undefined>;
  reduce(combine: (total: T, item: T, index: number) => T, initial?: T): T;
  reduce<R>(combine: (total: R, item: T, index: number) => R, initial: R): R;
  some(test: (item: T, index: number) => unknown): boolean;
  take(limit: number): IteratorObject<T, undefined>;
  toArray(): T[];
  [Symbol.iterator](): IteratorObject<T, TReturn, TNext>;
}
interface Generator<T = unknown, TReturn = any, TNext = any> extends IteratorObject<T, TReturn, TNext> {
  return(result: TReturn): IteratorResult<T, TReturn>;
  throw(exception: any): IteratorResult<T, TReturn>;
  [Symbol.iterator](): Generator<T, TReturn, TNext>;
}

interface AsyncIterable<T, TReturn = any, TNext = any> {
  [Symbol.asyncIterator](): AsyncIterator<T, TReturn, TNext>;
}
interface AsyncIterator<T, TReturn = any, TNext = any> {
  next(...sent: [] | [TNext]): Promise<IteratorResult<T, TReturn>>;
  return?(result?: TReturn | PromiseLike<TReturn>): Promise<IteratorResult<T, TReturn>>;
  throw?(exception?: any): Promise<IteratorResult<T, TReturn>>;
}
interface AsyncIterableIterator<T, TReturn = any, TNext = any> extends AsyncIterator<T, TReturn, TNext> {
  [Symbol.asyncIterator](): AsyncIterableIterator<T, TReturn, TNext>;
}
interface AsyncIteratorObject<T, TReturn = unknown, TNext = unknown> extends AsyncIterator<T, TReturn, TNext> {
  [Symbol.asyncIterator](): AsyncIteratorObject<T, TReturn, TNext>;
}
interface AsyncGenerator<T = unknown, TReturn = any, TNext = any> extends AsyncIteratorObject<T, TReturn, TNext> {
  return(result: TReturn | PromiseLike<TReturn>): Promise<IteratorResult<T, TReturn>>;
  throw(exception: any): Promise<IteratorResult<T, TReturn>>;
  [Symbol.asyncIterator](): AsyncGenerator<T, TReturn, TNext>;
}

// What `await` gives: a thenable is unwrapped for as long as it yields another. It takes two steps so that, for a
// type parameter, the second comes to `never` and `Awaited<T>` stays assignable to `T`.
type Awaited<T> = T extends { then(onFulfilled: infer Callback, ...rest: any[]): any } ? __Fulfilled<Callback> : T;
type __Fulfilled<Callback> = Callback extends (value: infer Value, ...rest: any[]) => any ? Awaited<Value> : never;

interface PromiseLike<T> {
  then<Fulfilled = T, Rejected = never>(
    onFulfilled?: ((value: T) => Fulfilled | PromiseLike<Fulfilled>) | null | undefined,
    onRejected?: ((reason: any) => Rejected | PromiseLike<Rejected>) | null | undefined,
  ): PromiseLike<Fulfilled | Rejected>;
}
interface Promise<T> {
  catch<Rejected = never>(
    onRejected?: ((reason: any) => Rejected | PromiseLike<Rejected>) | null | undefined,
  ): Promise<T | Rejected>;
  finally(onSettled?: (() => void) | null | undefined): Promise<T>;
  then<Fulfilled = T, Rejected = never>(
    onFulfilled?: ((value: T) => Fulfilled | PromiseLike<Fulfilled>) | null | undefined,
    onRejected?: ((reason: any) => Rejected | PromiseLike<Rejected>) | null | undefined,
  ): Promise<Fulfilled | Rejected>;
}

// `| []` in a constraint makes an array literal a tuple, so that each result keeps its own type.
declare var Promise: PromiseConstructor;
interface PromiseConstructor {
  new <T>(executor: (resolve: (value: T | PromiseLike<T>) => void, reject: (reason?: any) => void) => void): Promise<T>;
  all<List extends readonly unknown[] | []>(items: List): Promise<{ -readonly [I in keyof List]: Awaited<List[I]> }>;
  all<T>(items: Iterable<T | PromiseLike<T>>): Promise<Awaited<T>[]>;
  allSettled<List extends readonly unknown[] | []>(
    items: List,
  ): Promise<{ -readonly [I in keyof List]: PromiseSettledResult<Awaited<List[I]>> }>;
  allSettled<T>(items: Iterable<T | PromiseLike<T>>): Promise<PromiseSettledResult<Awaited<T>>[]>;
  any<List extends readonly unknown[] | []>(items: List): Promise<Awaited<List[number]>>;
  any<T>(items: Iterable<T | PromiseLike<T>>): Promise<Awaited<T>>;
  readonly prototype: Promise<any>;
  race<List extends readonly unknown[] | []>(items: List): Promise<Awaited<List[number]>>;
  race<T>(items: Iterable<T | PromiseLike<T>>): Promise<Awaited<T>>;
  reject<T = never>(reason?: any): Promise<T>;
  resolve(): Promise<void>;
  resolve<T>(value: T): Promise<Awaited<T>>;
  resolve<T>(value: T | PromiseLike<T>): Promise<Awaited<T>>;
  try<T, Args extends unknown[]>(run: (...args: Args) => T | PromiseLike<T>, ...args: Args): Promise<Awaited<T>>;
  withResolvers<T>(): PromiseWithResolvers<T>;
}
type PromiseConstructorLike = new <T>(
  executor: (resolve: (value: T | PromiseLike<T>) => void, reject: (reason?: any) => void) => void,
) => PromiseLike<T>;
interface PromiseWithResolvers<T> {
  promise: Promise<T>;
  reject: (reason?: any) => void;
  resolve: (value: T | PromiseLike<T>) => void;
}
type PromiseSettledResult<T> = PromiseFulfilledResult<T> | PromiseRejectedResult;
interface PromiseFulfilledResult<T> {
  status: "fulfilled";
  value: T;
}
interface PromiseRejectedResult {
  reason: any;
  status: "rejected";
}

interface Disposable {
  [Symbol.dispose](): void;
}
interface AsyncDisposable {
  [Symbol.asyncDispose](): PromiseLike<void>;
}
