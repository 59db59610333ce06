// A method goes to a timer, a promise or another emitter, or a `function` is called with no receiver.
export class Poller {
  constructor(socket) { this.socket = socket; this.seen = []; }
  tick() { this.seen.push(1); } // crashes
  note(row) { this.seen.push(row); } // crashes
  onData(row) { this.seen.unshift(row); } // crashes
  start(load) {
    setTimeout(this.tick, 10);
    load().then(this.note);
    this.socket.on("data", this.onData);
  }
  flush() {
    const send = function () { return this.socket; }; // crashes
    return send();
  }
}
