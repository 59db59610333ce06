export class ByInitializer {
  first = [1];
  count = this.measure();
  second = [2];
  measure(): number {
    return this.first.length + this.second.length; // warn early-use
  }
}

export class ByGetter {
  total: number;
  price: number;
  constructor() {
    this.total = this.doubled;
    this.price = 1;
  }
  get doubled(): number {
    return this.price * 2; // warn early-use
  }
}

abstract class View {
  constructor() {
    this.render();
  }
  abstract render(): void;
}
export class ByBase extends View {
  rows: string[] = [];
  render() {
    this.rows.push(""); // warn early-use
  }
}
export class Guarded extends View {
  rows: string[] = [];
  isReady = true;
  render() {
    if (this.isReady) this.rows.push("");
    this.rows?.push("");
    const maybe = this.rows as string[] | undefined;
  }
}

class Child {
  constructor(parent: ByEscape) {
    parent.children.push(this); // warn early-use
  }
}
export class ByEscape {
  first = new Child(this);
  children: Child[] = [];
}

export class InOrder {
  rows!: string[];
  later = () => this.names.length;
  names: string[];
  constructor(private readonly given: string[]) {
    this.prepare();
    this.fill();
    void this.afterWaiting();
    this.names = [];
  }
  prepare() {
    this.rows = [];
  }
  fill() {
    this.given.forEach((row) => this.rows.push(row));
  }
  async afterWaiting() {
    await 0;
    this.names.push("");
  }
}

export function closures(later: (work: () => void) => void) {
  const undeclared = () => limit + 1; // warn early-use
  const unassigned = () => prefix.trim(); // warn early-use
  const onlyOnABranch = (isDeep: boolean) => (isDeep ? limit : 0);
  let prefix: string;
  undeclared();
  unassigned();
  onlyOnABranch(false);
  later(() => limit);
  const limit = 1;
  prefix = "";
}
