// A helper calls its callback, a predicate tests the field, and a map has its own keys. Only the last use is in doubt.
function batched(work) {
  work();
}
export function zoom(scale) {
  let matrix;
  batched(() => { matrix = { scale }; });
  return matrix.scale;
}
export class Panes {
  editor = null;
  views = new Map();
  open(editor) { this.editor = editor; }
  isOpen() { return this.editor !== null; }
  close() {
    if (!this.isOpen()) return;
    this.editor.destroy();
    this.editor = null;
  }
  hide(id) { this.views.get(id)?.hide(); }
  hideAll() { for (const id of this.views.keys()) this.views.get(id).hide(); }
  show(id) { this.views.get(id).show(); } // crashes
}
