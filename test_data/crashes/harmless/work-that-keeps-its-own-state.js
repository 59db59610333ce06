// Only a second run of the same work clears the place, and the first keeps that out or has the object to itself.
export class Downloads {
  async start(item, fetch) {
    if (this.current) return this.queue.push(item);
    this.current = { item };
    await fetch(item);
    this.current.done = true;
    this.current = null;
  }
  queue = [];
}
export default {
  data() { this.command = null; return {}; },
  methods: {
    show(command) {
      this.command = command;
      command.run().then(() => this.command.close());
    },
  },
};
