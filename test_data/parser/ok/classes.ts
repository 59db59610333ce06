@a.b(c) export default abstract class A<in out T = U> extends mix(B)<T> implements C.D<T>, E {
  static { await a; }
  constructor(@d private readonly a?: T, ...b) {}
  declare static readonly a: T;
  accessor #b = 1;
  @d [c]!: T;
  static static?;
  [key: string]: T;
  get d(): T { return 1 }
  set d(a) {}
  get<T>(this: T): void;
  protected override async *e() {}
  abstract f(): void
}
