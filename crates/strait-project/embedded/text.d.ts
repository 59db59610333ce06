// ECMA-262: String and RegExp.

declare var String: StringConstructor;
interface StringConstructor {
  (value?: unknown): string;
  new (value?: unknown): String;
  fromCharCode(...codeUnits: number[]): string;
  fromCodePoint(...codePoints: number[]): string;
  readonly prototype: String;
  raw(template: { raw: ArrayLike<string> }, ...substitutions: any[]): string;
}
interface String {
  readonly [index: number]: string;
  at(index: number): string | undefined;
  charAt(position: number): string;
  charCodeAt(position: number): number;
  codePointAt(position: number): number | undefined;
  concat(...others: string[]): string;
  endsWith(search: string, end?: number): boolean;
  includes(search: string, position?: number): boolean;
  indexOf(search: string, position?: number): number;
  isWellFormed(): boolean;
  lastIndexOf(search: string, position?: number): number;
  readonly length: number;
  localeCompare(other: string, locales?: any, options?: any): number;
  match(pattern: string | RegExp): RegExpMatchArray | null;
  matchAll(pattern: string | RegExp): RegExpStringIterator<RegExpExecArray>;
  normalize(form?: string): string;
  padEnd(length: number, filler?: string): string;
  padStart(length: number, filler?: string): string;
  repeat(count: number): string;
  replace(pattern: string | RegExp, replacement: string | ((match: string, ...rest: any[]) => string)): string;
  replaceAll(pattern: string | RegExp, replacement: string | ((match: string, ...rest: any[]) => string)): string;
  search(pattern: string | RegExp): number;
  slice(start?: number, end?: number): string;
  split(separator: string | RegExp, limit?: number): string[];
  startsWith(search: string, position?: number): boolean;
  substr(start: number, length?: number): string;
  substring(start: number, end?: number): string;
  toLocaleLowerCase(locales?: any): string;
  toLocaleUpperCase(locales?: any): string;
  toLowerCase(): string;
  toString(): string;
  toUpperCase(): string;
  toWellFormed(): string;
  trim(): string;
  trimEnd(): string;
  trimStart(): string;
  valueOf(): string;
  [Symbol.iterator](): StringIterator<string>;
}
interface StringIterator<T> extends IteratorObject<T, BuiltinIteratorReturn, unknown> {
  [Symbol.iterator](): StringIterator<T>;
}

interface TemplateStringsArray extends ReadonlyArray<string> {
  readonly raw: readonly string[];
}

declare var RegExp: RegExpConstructor;
interface RegExpConstructor {
  (pattern: string | RegExp, flags?: string): RegExp;
  new (pattern: string | RegExp, flags?: string): RegExp;
  escape(text: string): string;
  readonly prototype: RegExp;
}
interface RegExp {
  readonly dotAll: boolean;
  exec(text: string): RegExpExecArray | null;
  readonly flags: string;
  readonly global: boolean;
  readonly hasIndices: boolean;
  readonly ignoreCase: boolean;
  lastIndex: number;
  readonly multiline: boolean;
  readonly source: string;
  readonly sticky: boolean;
  test(text: string): boolean;
  readonly unicode: boolean;
  readonly unicodeSets: boolean;
}

// A global pattern makes `match` return the matches alone, without `index` and `input`.
interface RegExpMatchArray extends Array<string> {
  0: string;
  groups?: { [name: string]: string };
  index?: number;
  indices?: RegExpIndicesArray;
  input?: string;
}
interface RegExpExecArray extends RegExpMatchArray {
  index: number;
  input: string;
}
interface RegExpIndicesArray extends Array<[number, number]> {
  groups?: { [name: string]: [number, number] };
}
interface RegExpStringIterator<T> extends IteratorObject<T, BuiltinIteratorReturn, unknown> {
  [Symbol.iterator](): RegExpStringIterator<T>;
}
