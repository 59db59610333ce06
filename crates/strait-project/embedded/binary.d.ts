// ECMA-262: buffers, DataView and typed arrays.

type ArrayBufferLike = ArrayBuffer | SharedArrayBuffer;

declare var ArrayBuffer: ArrayBufferConstructor;
interface ArrayBufferConstructor {
  new (byteLength?: number, options?: { maxByteLength?: number }): ArrayBuffer;
  isView(value: any): value is ArrayBufferView;
  readonly prototype: ArrayBuffer;
}
interface ArrayBuffer {
  readonly byteLength: number;
  readonly detached: boolean;
  readonly maxByteLength: number;
  readonly resizable: boolean;
  resize(byteLength?: number): void;
  slice(start?: number, end?: number): ArrayBuffer;
  transfer(byteLength?: number): ArrayBuffer;
  transferToFixedLength(byteLength?: number): ArrayBuffer;
}

declare var SharedArrayBuffer: SharedArrayBufferConstructor;
interface SharedArrayBufferConstructor {
  new (byteLength?: number, options?: { maxByteLength?: number }): SharedArrayBuffer;
  readonly prototype: SharedArrayBuffer;
}
interface SharedArrayBuffer {
  readonly byteLength: number;
  grow(byteLength?: number): void;
  readonly growable: boolean;
  readonly maxByteLength: number;
  slice(start?: number, end?: number): SharedArrayBuffer;
}

interface ArrayBufferView<Memory extends ArrayBufferLike = ArrayBufferLike> {
  readonly buffer: Memory;
  readonly byteLength: number;
  readonly byteOffset: number;
}

declare var DataView: DataViewConstructor;
interface DataViewConstructor {
  new <Memory extends ArrayBufferLike>(buffer: Memory, byteOffset?: number, byteLength?: number): DataView<Memory>;
  readonly prototype: DataView;
}
interface DataView<Memory extends ArrayBufferLike = ArrayBufferLike> extends ArrayBufferView<Memory> {
  getBigInt64(byteOffset: number, littleEndian?: boolean): bigint;
  getBigUint64(byteOffset: number, littleEndian?: boolean): bigint;
  getFloat16(byteOffset: number, littleEndian?: boolean): number;
  getFloat32(byteOffset: number, littleEndian?: boolean): number;
  getFloat64(byteOffset: number, littleEndian?: boolean): number;
  getInt16(byteOffset: number, littleEndian?: boolean): number;
  getInt32(byteOffset: number, littleEndian?: boolean): number;
  getInt8(byteOffset: number): number;
  getUint16(byteOffset: number, littleEndian?: boolean): number;
  getUint32(byteOffset: number, littleEndian?: boolean): number;
  getUint8(byteOffset: number): number;
  setBigInt64(byteOffset: number, value: bigint, littleEndian?: boolean): void;
  setBigUint64(byteOffset: number, value: bigint, littleEndian?: boolean): void;
  setFloat16(byteOffset: number, value: number, littleEndian?: boolean): void;
  setFloat32(byteOffset: number, value: number, littleEndian?: boolean): void;
  setFloat64(byteOffset: number, value: number, littleEndian?: boolean): void;
  setInt16(byteOffset: number, value: number, littleEndian?: boolean): void;
  setInt32(byteOffset: number, value: number, littleEndian?: boolean): void;
  setInt8(byteOffset: number, value: number): void;
  setUint16(byteOffset: number, value: number, littleEndian?: boolean): void;
  setUint32(byteOffset: number, value: number, littleEndian?: boolean): void;
  setUint8(byteOffset: number, value: number): void;
}

// %TypedArray%. `Copy` is the same kind of array over a new buffer.
interface __TypedArrayConstructor<T, Copy> {
  new (length?: number): Copy;
  new (source: Iterable<T> | ArrayLike<T> | ArrayBufferLike, byteOffset?: number, length?: number): Copy;
  readonly BYTES_PER_ELEMENT: number;
  from(items: Iterable<T> | ArrayLike<T>): Copy;
  from<S>(items: Iterable<S> | ArrayLike<S>, convert: (item: S, index: number) => T, thisArg?: any): Copy;
  of(...items: T[]): Copy;
}
interface __TypedArray<T, Memory extends ArrayBufferLike, Copy> extends ArrayBufferView<Memory> {
  [index: number]: T;
  at(index: number): T | undefined;
  readonly BYTES_PER_ELEMENT: number;
  copyWithin(target: number, start: number, end?: number): this;
  entries(): ArrayIterator<[number, T]>;
  every(test: (item: T, index: number, array: this) => unknown, thisArg?: any): boolean;
  fill(item: T, start?: number, end?: number): this;
  filter(test: (item: T, index: number, array: this) => unknown, thisArg?: any): Copy;
  find(test: (item: T, index: number, array: this) => unknown, thisArg?: any): T | undefined;
  findIndex(test: (item: T, index: number, array: this) => unknown, thisArg?: any): number;
  findLast(test: (item: T, index: number, array: this) => unknown, thisArg?: any): T | undefined;
  findLastIndex(test: (item: T, index: number, array: this) => unknown, thisArg?: any): number;
  forEach(visit: (item: T, index: number, array: this) => void, thisArg?: any): void;
  includes(search: T, from?: number): boolean;
  indexOf(search: T, from?: number): number;
  join(separator?: string): string;
  keys(): ArrayIterator<number>;
  lastIndexOf(search: T, from?: number): number;
  readonly length: number;
  map(convert: (item: T, index: number, array: this) => T, thisArg?: any): Copy;
  reduce(combine: (total: T, item: T, index: number, array: this) => T, initial?: T): T;
  reduce<R>(combine: (total: R, item: T, index: number, array: this) => R, initial: R): R;
  reduceRight(combine: (total: T, item: T, index: number, array: this) => T, initial?: T): T;
  reduceRight<R>(combine: (total: R, item: T, index: number, array: this) => R, initial: R): R;
  reverse(): this;
  set(source: ArrayLike<T>, offset?: number): void;
  slice(start?: number, end?: number): Copy;
  some(test: (item: T, index: number, array: this) => unknown, thisArg?: any): boolean;
  sort(compare?: (a: T, b: T) => number): this;
  subarray(start?: number, end?: number): this;
  toReversed(): Copy;
  toSorted(compare?: (a: T, b: T) => number): Copy;
  values(): ArrayIterator<T>;
  with(index: number, item: T): Copy;
  [Symbol.iterator](): ArrayIterator<T>;
}

declare var BigInt64Array: BigInt64ArrayConstructor;
interface BigInt64ArrayConstructor extends __TypedArrayConstructor<bigint, BigInt64Array<ArrayBuffer>> {
  readonly prototype: BigInt64Array;
}
interface BigInt64Array<TArrayBuffer extends ArrayBufferLike = ArrayBufferLike>
  extends __TypedArray<bigint, TArrayBuffer, BigInt64Array<ArrayBuffer>> {
  readonly [Symbol.toStringTag]: "BigInt64Array";
}

declare var BigUint64Array: BigUint64ArrayConstructor;
interface BigUint64ArrayConstructor extends __TypedArrayConstructor<bigint, BigUint64Array<ArrayBuffer>> {
  readonly prototype: BigUint64Array;
}
interface BigUint64Array<TArrayBuffer extends ArrayBufferLike = ArrayBufferLike>
  extends __TypedArray<bigint, TArrayBuffer, BigUint64Array<ArrayBuffer>> {
  readonly [Symbol.toStringTag]: "BigUint64Array";
}

declare var Float16Array: Float16ArrayConstructor;
interface Float16ArrayConstructor extends __TypedArrayConstructor<number, Float16Array<ArrayBuffer>> {
  readonly prototype: Float16Array;
}
interface Float16Array<TArrayBuffer extends ArrayBufferLike = ArrayBufferLike>
  extends __TypedArray<number, TArrayBuffer, Float16Array<ArrayBuffer>> {
  readonly [Symbol.toStringTag]: "Float16Array";
}

declare var Float32Array: Float32ArrayConstructor;
interface Float32ArrayConstructor extends __TypedArrayConstructor<number, Float32Array<ArrayBuffer>> {
  readonly prototype: Float32Array;
}
interface Float32Array<TArrayBuffer extends ArrayBufferLike = ArrayBufferLike>
  extends __TypedArray<number, TArrayBuffer, Float32Array<ArrayBuffer>> {
  readonly [Symbol.toStringTag]: "Float32Array";
}

declare var Float64Array: Float64ArrayConstructor;
interface Float64ArrayConstructor extends __TypedArrayConstructor<number, Float64Array<ArrayBuffer>> {
  readonly prototype: Float64Array;
}
interface Float64Array<TArrayBuffer extends ArrayBufferLike = ArrayBufferLike>
  extends __TypedArray<number, TArrayBuffer, Float64Array<ArrayBuffer>> {
  readonly [Symbol.toStringTag]: "Float64Array";
}

declare var Int16Array: Int16ArrayConstructor;
interface Int16ArrayConstructor extends __TypedArrayConstructor<number, Int16Array<ArrayBuffer>> {
  readonly prototype: Int16Array;
}
interface Int16Array<TArrayBuffer extends ArrayBufferLike = ArrayBufferLike>
  extends __TypedArray<number, TArrayBuffer, Int16Array<ArrayBuffer>> {
  readonly [Symbol.toStringTag]: "Int16Array";
}

declare var Int32Array: Int32ArrayConstructor;
interface Int32ArrayConstructor extends __TypedArrayConstructor<number, Int32Array<ArrayBuffer>> {
  readonly prototype: Int32Array;
}
interface Int32Array<TArrayBuffer extends ArrayBufferLike = ArrayBufferLike>
  extends __TypedArray<number, TArrayBuffer, Int32Array<ArrayBuffer>> {
  readonly [Symbol.toStringTag]: "Int32Array";
}

declare var Int8Array: Int8ArrayConstructor;
interface Int8ArrayConstructor extends __TypedArrayConstructor<number, Int8Array<ArrayBuffer>> {
  readonly prototype: Int8Array;
}
interface Int8Array<TArrayBuffer extends ArrayBufferLike = ArrayBufferLike>
  extends __TypedArray<number, TArrayBuffer, Int8Array<ArrayBuffer>> {
  readonly [Symbol.toStringTag]: "Int8Array";
}

declare var Uint16Array: Uint16ArrayConstructor;
interface Uint16ArrayConstructor extends __TypedArrayConstructor<number, Uint16Array<ArrayBuffer>> {
  readonly prototype: Uint16Array;
}
interface Uint16Array<TArrayBuffer extends ArrayBufferLike = ArrayBufferLike>
  extends __TypedArray<number, TArrayBuffer, Uint16Array<ArrayBuffer>> {
  readonly [Symbol.toStringTag]: "Uint16Array";
}

declare var Uint32Array: Uint32ArrayConstructor;
interface Uint32ArrayConstructor extends __TypedArrayConstructor<number, Uint32Array<ArrayBuffer>> {
  readonly prototype: Uint32Array;
}
interface Uint32Array<TArrayBuffer extends ArrayBufferLike = ArrayBufferLike>
  extends __TypedArray<number, TArrayBuffer, Uint32Array<ArrayBuffer>> {
  readonly [Symbol.toStringTag]: "Uint32Array";
}

declare var Uint8Array: Uint8ArrayConstructor;
interface Uint8ArrayConstructor extends __TypedArrayConstructor<number, Uint8Array<ArrayBuffer>> {
  readonly prototype: Uint8Array;
}
interface Uint8Array<TArrayBuffer extends ArrayBufferLike = ArrayBufferLike>
  extends __TypedArray<number, TArrayBuffer, Uint8Array<ArrayBuffer>> {
  readonly [Symbol.toStringTag]: "Uint8Array";
}

declare var Uint8ClampedArray: Uint8ClampedArrayConstructor;
interface Uint8ClampedArrayConstructor extends __TypedArrayConstructor<number, Uint8ClampedArray<ArrayBuffer>> {
  readonly prototype: Uint8ClampedArray;
}
interface Uint8ClampedArray<TArrayBuffer extends ArrayBufferLike = ArrayBufferLike>
  extends __TypedArray<number, TArrayBuffer, Uint8ClampedArray<ArrayBuffer>> {
  readonly [Symbol.toStringTag]: "Uint8ClampedArray";
}
