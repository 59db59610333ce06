// ECMA-262: Array.

declare var Array: ArrayConstructor;
interface ArrayConstructor {
  (length?: number): any[];
  <T>(length: number): T[];
  <T>(...items: T[]): T[];
  new (length?: number): any[];
  new <T>(length: number): T[];
  new <T>(...items: T[]): T[];
  from<T>(items: Iterable<T> | ArrayLike<T>): T[];
  from<T, R>(items: Iterable<T> | ArrayLike<T>, convert: (item: T, index: number) => R, thisArg?: any): R[];
  fromAsync<T>(items: AsyncIterable<T> | Iterable<T> | ArrayLike<T>): Promise<Awaited<T>[]>;
  fromAsync<T, R>(
    items: AsyncIterable<T> | Iterable<T> | ArrayLike<T>,
    convert: (item: Awaited<T>, index: number) => R,
    thisArg?: any,
  ): Promise<Awaited<R>[]>;
  isArray(value: any): value is any[];
  of<T>(...items: T[]): T[];
  readonly prototype: any[];
}

interface ReadonlyArray<T> {
  readonly [index: number]: T;
  readonly length: number;
  at(index: number): T | undefined;
  concat(...others: (T | ConcatArray<T>)[]): T[];
  entries(): ArrayIterator<[number, T]>;
  every<S extends T>(test: (item: T, index: number, array: readonly T[]) => item is S, thisArg?: any): this is readonly S[];
  every(test: (item: T, index: number, array: readonly T[]) => unknown, thisArg?: any): boolean;
  filter<S extends T>(test: (item: T, index: number, array: readonly T[]) => item is S, thisArg?: any): S[];
  filter(test: (item: T, index: number, array: readonly T[]) => unknown, thisArg?: any): T[];
  find<S extends T>(test: (item: T, index: number, array: readonly T[]) => item is S, thisArg?: any): S | undefined;
  find(test: (item: T, index: number, array: readonly T[]) => unknown, thisArg?: any): T | undefined;
  findIndex(test: (item: T, index: number, array: readonly T[]) => unknown, thisArg?: any): number;
  findLast<S extends T>(test: (item: T, index: number, array: readonly T[]) => item is S, thisArg?: any): S | undefined;
  findLast(test: (item: T, index: number, array: readonly T[]) => unknown, thisArg?: any): T | undefined;
  findLastIndex(test: (item: T, index: number, array: readonly T[]) => unknown, thisArg?: any): number;
  flat<Self, Depth extends number = 1>(this: Self, depth?: Depth): FlatArray<Self, Depth>[];
  flatMap<R>(convert: (item: T, index: number, array: readonly T[]) => R | readonly R[], thisArg?: any): R[];
  forEach(visit: (item: T, index: number, array: readonly T[]) => void, thisArg?: any): void;
  includes(search: T, from?: number): boolean;
  indexOf(search: T, from?: number): number;
  join(separator?: string): string;
  keys(): ArrayIterator<number>;
  lastIndexOf(search: T, from?: number): number;
  map<R>(convert: (item: T, index: number, array: readonly T[]) => R, thisArg?: any): R[];
  reduce(combine: (total: T, item: T, index: number, array: readonly T[]) => T): T;
  reduce(combine: (total: T, item: T, index: number, array: readonly T[]) => T, initial: T): T;
  reduce<R>(combine: (total: R, item: T, index: number, array: readonly T[]) => R, initial: R): R;
  reduceRight(combine: (total: T, item: T, index: number, array: readonly T[]) => T): T;
  reduceRight(combine: (total: T, item: T, index: number, array: readonly T[]) => T, initial: T): T;
  reduceRight<R>(combine: (total: R, item: T, index: number, array: readonly T[]) => R, initial: R): R;
  slice(start?: number, end?: number): T[];
  some(test: (item: T, index: number, array: readonly T[]) => unknown, thisArg?: any): boolean;
  toLocaleString(locales?: any, options?: any): string;
  toReversed(): T[];
  toSorted(compare?: (a: T, b: T) => number): T[];
  toSpliced(start: number, skipCount?: number, ...items: T[]): T[];
  toString(): string;
  values(): ArrayIterator<T>;
  with(index: number, item: T): T[];
  [Symbol.iterator](): ArrayIterator<T>;
}

interface Array<T> {
  [index: number]: T;
  length: number;

  // The methods that change the array.
  copyWithin(target: number, start: number, end?: number): this;
  fill(item: T, start?: number, end?: number): this;
  pop(): T | undefined;
  push(...items: T[]): number;
  reverse(): T[];
  shift(): T | undefined;
  sort(compare?: (a: T, b: T) => number): this;
  splice(start: number, deleteCount?: number, ...items: T[]): T[];
  unshift(...items: T[]): number;

  // Those of `ReadonlyArray`, whose callbacks get a mutable array here.
  at(index: number): T | undefined;
  concat(...others: (T | ConcatArray<T>)[]): T[];
  entries(): ArrayIterator<[number, T]>;
  every<S extends T>(test: (item: T, index: number, array: T[]) => item is S, thisArg?: any): this is S[];
  every(test: (item: T, index: number, array: T[]) => unknown, thisArg?: any): boolean;
  filter<S extends T>(test: (item: T, index: number, array: T[]) => item is S, thisArg?: any): S[];
  filter(test: (item: T, index: number, array: T[]) => unknown, thisArg?: any): T[];
  find<S extends T>(test: (item: T, index: number, array: T[]) => item is S, thisArg?: any): S | undefined;
  find(test: (item: T, index: number, array: T[]) => unknown, thisArg?: any): T | undefined;
  findIndex(test: (item: T, index: number, array: T[]) => unknown, thisArg?: any): number;
  findLast<S extends T>(test: (item: T, index: number, array: T[]) => item is S, thisArg?: any): S | undefined;
  findLast(test: (item: T, index: number, array: T[]) => unknown, thisArg?: any): T | undefined;
  findLastIndex(test: (item: T, index: number, array: T[]) => unknown, thisArg?: any): number;
  flat<Self, Depth extends number = 1>(this: Self, depth?: Depth): FlatArray<Self, Depth>[];
  flatMap<R>(convert: (item: T, index: number, array: T[]) => R | readonly R[], thisArg?: any): R[];
  forEach(visit: (item: T, index: number, array: T[]) => void, thisArg?: any): void;
  includes(search: T, from?: number): boolean;
  indexOf(search: T, from?: number): number;
  join(separator?: string): string;
  keys(): ArrayIterator<number>;
  lastIndexOf(search: T, from?: number): number;
  map<R>(convert: (item: T, index: number, array: T[]) => R, thisArg?: any): R[];
  reduce(combine: (total: T, item: T, index: number, array: T[]) => T): T;
  reduce(combine: (total: T, item: T, index: number, array: T[]) => T, initial: T): T;
  reduce<R>(combine: (total: R, item: T, index: number, array: T[]) => R, initial: R): R;
  reduceRight(combine: (total: T, item: T, index: number, array: T[]) => T): T;
  reduceRight(combine: (total: T, item: T, index: number, array: T[]) => T, initial: T): T;
  reduceRight<R>(combine: (total: R, item: T, index: number, array: T[]) => R, initial: R): R;
  slice(start?: number, end?: number): T[];
  some(test: (item: T, index: number, array: T[]) => unknown, thisArg?: any): boolean;
  toLocaleString(locales?: any, options?: any): string;
  toReversed(): T[];
  toSorted(compare?: (a: T, b: T) => number): T[];
  toSpliced(start: number, skipCount?: number, ...items: T[]): T[];
  toString(): string;
  values(): ArrayIterator<T>;
  with(index: number, item: T): T[];
  [Symbol.iterator](): ArrayIterator<T>;
}

interface ArrayLike<T> {
  readonly [index: number]: T;
  readonly length: number;
}
interface ConcatArray<T> extends ArrayLike<T> {
  slice(start?: number, end?: number): T[];
}
interface ArrayIterator<T> extends IteratorObject<T, BuiltinIteratorReturn, unknown> {
  [Symbol.iterator](): ArrayIterator<T>;
}

// The elements of `flat(Depth)`. `Opened` has one entry for each level of nesting that has been removed.
type FlatArray<Self, Depth extends number> = Self extends readonly (infer Item)[] ? __Flat<Item, Depth, []> : Self;
type __Flat<Item, Depth extends number, Opened extends 0[]> = Opened["length"] extends (number extends Depth ? 16 : Depth)
  ? Item
  : Item extends readonly (infer Inner)[]
    ? __Flat<Inner, Depth, [...Opened, 0]>
    : Item;
