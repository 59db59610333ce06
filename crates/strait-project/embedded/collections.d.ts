// ECMA-262: keyed collections and weak references.

declare var Map: MapConstructor;
interface MapConstructor {
  new (): Map<any, any>;
  new <K, V>(entries?: Iterable<readonly [K, V]> | null): Map<K, V>;
  groupBy<K, T>(items: Iterable<T>, keyOf: (item: T, index: number) => K): Map<K, T[]>;
  readonly prototype: Map<any, any>;
}
interface ReadonlyMap<K, V> {
  entries(): MapIterator<[K, V]>;
  forEach(visit: (value: V, key: K, map: ReadonlyMap<K, V>) => void, thisArg?: any): void;
  get(key: K): V | undefined;
  has(key: K): boolean;
  keys(): MapIterator<K>;
  readonly size: number;
  values(): MapIterator<V>;
  [Symbol.iterator](): MapIterator<[K, V]>;
}
interface Map<K, V> extends ReadonlyMap<K, V> {
  clear(): void;
  delete(key: K): boolean;
  forEach(visit: (value: V, key: K, map: Map<K, V>) => void, thisArg?: any): void;
  set(key: K, value: V): this;
}
interface MapIterator<T> extends IteratorObject<T, BuiltinIteratorReturn, unknown> {
  [Symbol.iterator](): MapIterator<T>;
}

declare var Set: SetConstructor;
interface SetConstructor {
  new <T = any>(values?: Iterable<T> | null): Set<T>;
  readonly prototype: Set<any>;
}
interface ReadonlySetLike<T> {
  has(value: T): boolean;
  keys(): Iterator<T>;
  readonly size: number;
}
interface ReadonlySet<T> {
  difference(other: ReadonlySetLike<unknown>): Set<T>;
  entries(): SetIterator<[T, T]>;
  forEach(visit: (value: T, key: T, set: ReadonlySet<T>) => void, thisArg?: any): void;
  has(value: T): boolean;
  intersection<Other>(other: ReadonlySetLike<Other>): Set<T & Other>;
  isDisjointFrom(other: ReadonlySetLike<unknown>): boolean;
  isSubsetOf(other: ReadonlySetLike<unknown>): boolean;
  isSupersetOf(other: ReadonlySetLike<unknown>): boolean;
  keys(): SetIterator<T>;
  readonly size: number;
  symmetricDifference<Other>(other: ReadonlySetLike<Other>): Set<T | Other>;
  union<Other>(other: ReadonlySetLike<Other>): Set<T | Other>;
  values(): SetIterator<T>;
  [Symbol.iterator](): SetIterator<T>;
}
interface Set<T> extends ReadonlySet<T> {
  add(value: T): this;
  clear(): void;
  delete(value: T): boolean;
  forEach(visit: (value: T, key: T, set: Set<T>) => void, thisArg?: any): void;
}
interface SetIterator<T> extends IteratorObject<T, BuiltinIteratorReturn, unknown> {
  [Symbol.iterator](): SetIterator<T>;
}

type WeakKey = object | symbol;

declare var WeakMap: WeakMapConstructor;
interface WeakMapConstructor {
  new <K extends WeakKey = WeakKey, V = any>(entries?: Iterable<readonly [K, V]> | null): WeakMap<K, V>;
  readonly prototype: WeakMap<WeakKey, any>;
}
interface WeakMap<K extends WeakKey, V> {
  delete(key: K): boolean;
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): this;
}

declare var WeakSet: WeakSetConstructor;
interface WeakSetConstructor {
  new <T extends WeakKey = WeakKey>(values?: Iterable<T> | null): WeakSet<T>;
  readonly prototype: WeakSet<WeakKey>;
}
interface WeakSet<T extends WeakKey> {
  add(value: T): this;
  delete(value: T): boolean;
  has(value: T): boolean;
}

declare var WeakRef: WeakRefConstructor;
interface WeakRefConstructor {
  new <T extends WeakKey>(target: T): WeakRef<T>;
  readonly prototype: WeakRef<any>;
}
interface WeakRef<T extends WeakKey> {
  deref(): T | undefined;
}

declare var FinalizationRegistry: FinalizationRegistryConstructor;
interface FinalizationRegistryConstructor {
  new <T>(cleanUp: (held: T) => void): FinalizationRegistry<T>;
  readonly prototype: FinalizationRegistry<any>;
}
interface FinalizationRegistry<T> {
  register(target: WeakKey, held: T, token?: WeakKey): void;
  unregister(token: WeakKey): boolean;
}
