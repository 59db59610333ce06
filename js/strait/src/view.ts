// The way from a file and its handles to the addon.
import { Expression, FunctionHandle, Statement } from "./code.js";
import { decode, type HandleTag } from "./decode.js";
import { StraitError } from "./error.js";
import type { Handle } from "./handle.js";
import { guarded, type NativeHost, type Question } from "./native.js";
import { Declaration, Signature, TypeHandle } from "./types.js";

/** What a host's views share, between two of its changes. */
export interface Revision {
  readonly native: NativeHost;
  state: "current" | "changed" | "disposed";
}

const CLASSES: Record<HandleTag, new (view: View, id: number) => Handle> = {
  expression: Expression,
  statement: Statement,
  function: FunctionHandle,
  type: TypeHandle,
  signature: Signature,
  declaration: Declaration,
};

export class View {
  readonly index: number;
  readonly path: string;
  readonly #revision: Revision;
  readonly #handles: Handle[] = [];
  readonly #remembered = new Map<string, string>();
  readonly #handle = (tag: HandleTag, id: number): Handle => (this.#handles[id] ??= new CLASSES[tag](this, id));

  constructor(revision: Revision, index: number, path: string) {
    this.#revision = revision;
    this.index = index;
    this.path = path;
  }

  get isCurrent(): boolean {
    return this.#revision.state === "current";
  }

  sharesHostWith(other: View): boolean {
    return this.#revision.native === other.#revision.native;
  }

  ensureCurrent(): void {
    if (this.#revision.state === "disposed") throw new StraitError("disposed", `${this.path}: the host is disposed`);
    if (this.#revision.state === "changed") {
      const message = `${this.path}: this handle is from before a change to its host; ask the host for the file again`;
      throw new StraitError("stale-handle", message);
    }
  }

  askFile<T>(question: Question): T {
    return this.#answer((native) => native.askFile(this.index, JSON.stringify(question)));
  }

  askHandle<T>(id: number, question: Question): T {
    return this.#answer((native) => native.askHandle(this.index, id, JSON.stringify(question)));
  }

  /** For an answer that is slow to make, and that several rules may want. Each caller gets its own copy. */
  askHandleOnce<T>(id: number, question: string): T {
    return this.#answer((native) => {
      const key = `${id} ${question}`;
      const json = this.#remembered.get(key) ?? native.askHandle(this.index, id, JSON.stringify(question));
      this.#remembered.set(key, json);
      return json;
    });
  }

  #answer<T>(call: (native: NativeHost) => string): T {
    this.ensureCurrent();
    const json = guarded(() => call(this.#revision.native));
    return decode(json, this.#handle);
  }
}
