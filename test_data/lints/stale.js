export class Untyped {
  constructor(socket) {
    this.socket = socket;
  }
  close() {
    delete this.socket;
  }
  async checked(ready) {
    if (typeof this.socket === "undefined") return;
    await ready;
    this.socket.write(""); // warn stale-narrowing
  }
  inCallback(ready) {
    if (this.socket?.isOpen) ready.then(() => this.socket.write("")); // warn stale-narrowing
  }
  async neverChecked(ready) {
    await ready;
    this.socket.write("");
  }
}

export async function submit(event, saved) {
  event.preventDefault();
  event.currentTarget.blur();
  await saved;
  event.currentTarget.reset(); // warn stale-narrowing
}
