// A member comes from an unseen base, a subclass, a mixin, an options object or a caller, or is tested first.
import { EventEmitter } from "node:events";
export class Feed extends EventEmitter { start() { this.emit("start"); } }
class Shape { constructor() {} describe() { return this.area(); } }
export class Square extends Shape { area() { return 1; } }
export class Job {
  constructor(options) { Object.assign(this, options); }
  run() { return this.steps.length; }
}
export class Page {
  constructor() {}
  show() { return this.owner.name + this.render() + (this.footer && this.footer.text); }
}
export class Plugin { run() { return this.host.name; } }
export class Command { constructor() {} run() { return this.transport.send() + this.session.id; } }
export const load = (Base) => class extends Base { get transport() { return console; } };
export const attach = (command) => Object.defineProperty(command, "session", {});
export const adopt = (page, owner) => { page.owner = owner; };
export const rendering = { render() { return Date.now(); } };
