// The method is bound, is given its context, listens to its own object, or needs no `this`.
export class Poller {
  constructor(socket) { this.socket = socket; this.seen = []; this.tick = this.tick.bind(this); }
  tick() { this.seen.push(1); }
  note(row) { this.seen.push(row); }
  log(row) { console.log(row); }
  start(load) {
    setTimeout(this.tick, 10);
    this.socket.on("data", this.note, this);
    this.on("data", this.note);
    load().then(this.log);
  }
  on(event, listener) { this.socket.register(event, listener.bind(this)); }
}
export default {
  methods: {
    angle(value) { return value * this.scale; },
    path() { const { angle } = this; return angle(1); },
  },
};
