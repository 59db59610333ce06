import type { Question } from "./native.js";
import type { View } from "./view.js";

/** Something to ask through, until its host's next change. A file gives the same object for the same thing. */
export abstract class Handle {
  /** @internal */
  protected readonly view: View;
  /** @internal */
  protected readonly id: number;

  /** @internal */
  constructor(view: View, id: number) {
    this.view = view;
    this.id = id;
  }

  /** @internal */
  protected ask<T>(question: Question): T {
    return this.view.askHandle(this.id, question);
  }
}
