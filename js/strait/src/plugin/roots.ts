// The configs and folders that the plug-in keeps loaded. Each load looks at all of them again, so a run over many
// keeps only the last few.

const FIRST_CAPACITY = 2;
/** A root that is wanted again while it is among so many that were let go was let go too early. */
const REMEMBERED = 64;

export class Roots {
  /** The one that was used longest ago comes first, in both. */
  readonly #kept = new Set<string>();
  readonly #letGo = new Set<string>();
  #capacity = FIRST_CAPACITY;

  /** Returns whether the roots are others than before. */
  use(root: string): boolean {
    const wasKept = this.#kept.delete(root);
    this.#kept.add(root);
    if (wasKept) return false;
    // A linter with several threads goes back and forth among some packages, and so does a person.
    if (this.#letGo.delete(root)) this.#capacity *= 2;
    for (const oldest of trim(this.#kept, this.#capacity)) this.#letGo.add(oldest);
    trim(this.#letGo, REMEMBERED);
    return true;
  }

  all(): string[] {
    return [...this.#kept];
  }
}

/** Returns what it took out. */
function trim(set: Set<string>, size: number): string[] {
  const oldest = [...set].slice(0, Math.max(0, set.size - size));
  for (const item of oldest) set.delete(item);
  return oldest;
}
