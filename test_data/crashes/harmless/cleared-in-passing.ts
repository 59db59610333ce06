// Only a side branch of other work clears the place, which makes it no more than suspected.
declare const saved: { viewer?: { draw(): void } };
declare function isKnown(key: string): boolean;
export class Editor {
  pending?: { tag: string };
  viewer: { draw(): void } | null = null;
  async ask(read: () => Promise<string>) {
    if (!this.pending || !this.viewer) return;
    const tag = await read();
    this.pending.tag = tag;
    this.viewer.draw();
  }
  press(key: string) { if (!isKnown(key)) this.pending = undefined; }
  restore() { this.viewer = saved.viewer ?? null; }
}
