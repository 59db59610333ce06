// Each use that some run gets to first is part of the one finding.
export class Tree {
  private children: string[] | undefined;
  async fill(state: Promise<{ ahead: boolean; behind: boolean }>) {
    this.children = [];
    const { ahead, behind } = await state;
    if (ahead) this.children.push("ahead"); // crashes
    if (behind) this.children.push("behind"); // crashes
  }
  reset() { this.children = undefined; }
}
