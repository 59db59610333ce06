// Each callee tests for the very value that the place is cleared with.
export class Call {
  private link: { state: string } | undefined = { state: "open" };
  private source: { kind: string } | null = null;
  close() { this.link = undefined; this.source = null; }
  private state() {
    if (this.link === undefined) return "closed";
    return this.link.state;
  }
  private differs(kind: string) { return this.source !== null && this.source.kind !== kind; }
  offer(media: Promise<void>) {
    if (!this.link) return;
    return media.then(() => this.state());
  }
  get isLost() { return this.source === null; }
  async adopt(position: Promise<void>) {
    this.source = { kind: "own" };
    await position;
    if (this.isLost) throw new Error("closed meanwhile");
    return this.source.kind;
  }
  async follow(kind: string, position: Promise<void>) {
    if (!this.source) return;
    await position;
    return this.differs(kind);
  }
}
