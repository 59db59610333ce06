// What the generated classes call, and an event loop that runs them under many random schedules.
const SCHEDULES = 1000;
const STEPS = 10;
let state = 1;
let waiting = new Map();
let handles = 0;
let crashed = new Set();

const random = (below) => (state = (state * 48271) % 2147483647) % below;
const flip = () => random(7) < 4;
const connect = () => ({});
const setTimeout = (work) => (waiting.set(++handles, work), handles);
const clearTimeout = (handle) => waiting.delete(handle);
const pause = () => new Promise(setTimeout);

class Emitter {
  listeners = [];
  on(event, listener) {
    this.listeners.push([event, listener]);
  }
  emit(event) {
    for (const [own, listener] of this.listeners) if (own === event) listener();
  }
}

function note(error) {
  crashed.add(/reading 'use(\d+)'/.exec(error.message)[1]);
}

async function explore(Class) {
  crashed = new Set();
  const methods = Object.getOwnPropertyNames(Class.prototype).filter((name) => name !== "constructor");
  for (let schedule = 1; schedule <= SCHEDULES; schedule++) {
    [state, waiting] = [schedule * 7919, new Map()];
    const object = new Class();
    for (let step = 0; step < STEPS || waiting.size > 0; step++) {
      let work = () => (random(6) === 0 ? object.bus.emit("end") : object[methods[random(methods.length)]]());
      if (waiting.size > 0 && (step >= STEPS || flip())) {
        const handle = [...waiting.keys()][random(waiting.size)];
        work = waiting.get(handle);
        waiting.delete(handle);
      }
      try {
        Promise.resolve(work()).catch(note);
      } catch (error) {
        note(error);
      }
      for (let turn = 0; turn < 4; turn++) await null;
    }
  }
  console.log([...crashed].join(" "));
}
