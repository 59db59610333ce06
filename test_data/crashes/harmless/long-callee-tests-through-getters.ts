// A long callee is followed less deep than others, and still sees what its getters test.
export class Client {
  private link: { route(id: number): Promise<string> } | null = null;
  private get current() { return this.link; }
  private get isReady() { return this.current !== null; }
  close() { this.link = null; }
  async update(id: number, row: any) {
    if (!this.isReady) return;
    await this.link!.route(id);
    return this.refresh(id, row);
  }
  private refresh(id: number, row: any) {
    row.a0 = row.old.a0 + id; row.b0 = row.old.b0 + id; row.c0 = row.old.c0 + id; row.d0 = row.old.d0 + id;
    row.a1 = row.old.a1 + id; row.b1 = row.old.b1 + id; row.c1 = row.old.c1 + id; row.d1 = row.old.d1 + id;
    row.a2 = row.old.a2 + id; row.b2 = row.old.b2 + id; row.c2 = row.old.c2 + id; row.d2 = row.old.d2 + id;
    row.a3 = row.old.a3 + id; row.b3 = row.old.b3 + id; row.c3 = row.old.c3 + id; row.d3 = row.old.d3 + id;
    row.a4 = row.old.a4 + id; row.b4 = row.old.b4 + id; row.c4 = row.old.c4 + id; row.d4 = row.old.d4 + id;
    if (this.isReady) return this.link!.route(id);
  }
}
