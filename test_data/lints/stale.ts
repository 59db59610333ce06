declare const pause: Promise<void>;
declare function flip(): boolean;
declare function send(socket: Socket): void;
declare function assert(value: unknown): asserts value;
declare function setTimeout(work: () => void): number;
declare class Emitter {
  on(event: string, listener: () => void): void;
  emit(event: string): void;
}
interface Socket {
  write(text: string): void;
}

export class Waiting {
  socket: Socket | null = null;
  spare: Socket | null = null;
  closed = false;
  close() {
    this.closed = true;
    this.socket = null;
  }
  async oneFindingForOneCheck() {
    if (!this.socket) return;
    await pause;
    if (flip()) this.socket.write("rare");
    this.socket.write("always"); // warn stale-narrowing
    this.socket.write("again");
  }
  *yielding() {
    if (this.socket === null) return;
    yield;
    send(this.socket);
    if (this.socket === null) return;
    yield;
    this.socket.write(""); // warn stale-narrowing
  }
  async asserted() {
    assert(this.socket);
    for (const text of ["a", "b"]) {
      this.socket.write(text); // warn stale-narrowing
      await pause;
    }
  }
  async checkedAgain() {
    if (!this.socket) return;
    await pause;
    if (this.socket) this.socket.write("");
  }
  async flagChecked() {
    if (!this.socket) return;
    await pause;
    if (this.closed) return;
    this.socket.write("");
  }
  async flagCheckedTooSoon() {
    if (!this.socket) return;
    const wasClosed = this.closed;
    await pause;
    if (wasClosed) return;
    this.socket.write(""); // warn stale-narrowing
  }
  async checkedByHelper() {
    if (!this.socket) return;
    await pause;
    this.mustBeOpen();
    this.socket.write("");
  }
  mustBeOpen() {
    if (this.closed) throw new Error();
  }
  async copied() {
    const socket = this.socket;
    if (!socket) return;
    await pause;
    socket.write("");
  }
  adopt(options: { spare: Socket | null }) {
    this.spare = options.spare;
  }
  async neverCleared() {
    if (!this.spare) return;
    await pause;
    this.spare.write("");
  }
  async ignored() {
    if (!this.socket) return;
    await pause;
    this.socket.write(""); // strait-ignore stale-narrowing
  }
}

export class OnlyBriefly {
  private socket: Socket | null = null;
  private drop() {
    this.socket = null;
  }
  reopen(fresh: Socket) {
    this.drop();
    this.socket = fresh;
  }
  async use() {
    if (!this.socket) return;
    await pause;
    this.socket.write("");
  }
}

export class SingleFlight {
  private request: Socket | null = null;
  async run(fresh: Socket) {
    if (this.request) return;
    this.request = fresh;
    await pause;
    this.request.write("");
    this.request = null;
  }
}

export class Calling {
  socket: Socket | null = null;
  other = new Waiting();
  close() {
    this.socket = null;
  }
  stop() {
    this.close();
  }
  reset(hard: boolean) {
    if (hard) this.socket = null;
  }
  set(socket: Socket | null) {
    this.socket = socket;
  }
  tryClose() {
    if (flip()) return false;
    this.socket = null;
    return true;
  }
  async closeSoon() {
    await pause;
    this.socket = null;
  }
  refresh(fresh: Socket) {
    if (flip()) this.socket = null;
    if (!this.socket) this.socket = fresh;
  }
  throughTwoCalls() {
    if (!this.socket) return;
    this.stop();
    this.socket.write(""); // warn stale-narrowing
  }
  byArguments(fresh: Socket) {
    if (!this.socket) return;
    this.reset(false);
    this.set(fresh);
    this.refresh(fresh);
    this.socket.write("");
    this.set(null);
    this.socket.write(""); // warn stale-narrowing
  }
  resultTells() {
    if (!this.socket || this.tryClose()) return;
    this.socket.write("");
  }
  notDuringTheCall() {
    if (!this.socket) return;
    void this.closeSoon();
    setTimeout(() => this.close());
    this.socket.write("");
  }
  anotherObject(peer: Calling) {
    if (!this.socket) return;
    peer.close();
    this.other.close();
    this.socket.write("");
  }
  inCallback(items: number[]) {
    if (!this.socket) return;
    items.forEach(() => this.close());
    this.socket.write(""); // warn stale-narrowing
  }
}

interface Seat {
  guest: string | null;
}
function vacate(seat: Seat) {
  seat.guest = null;
}
export function byArgument(seat: Readonly<Seat>, other: Seat) {
  if (seat.guest === null) return;
  vacate(other);
  seat.guest.trim();
  vacate(seat);
  seat.guest.trim(); // warn stale-narrowing
}
export function byAlias(seat: Seat) {
  const same = seat;
  if (seat.guest === null) return;
  same.guest = null;
  seat.guest.trim(); // warn stale-narrowing
}
export function byClosure(text: string | null) {
  const clear = () => (text = null);
  if (!text) return;
  clear();
  text.trim(); // warn stale-narrowing
}

let user: string | undefined;
export function signOut() {
  user = undefined;
}
export async function byVariable() {
  if (!user) return;
  await pause;
  user.trim(); // warn stale-narrowing
}

export class Viewed {
  #socket: Socket | undefined;
  get socket() {
    return this.#socket;
  }
  close() {
    this.#socket = undefined;
  }
}
export async function byGetter(viewed: Viewed) {
  if (!viewed.socket) return;
  await pause;
  viewed.socket.write(""); // warn stale-narrowing
}

export class Machine {
  state: { kind: "open"; socket: Socket } | { kind: "shut" } = { kind: "shut" };
  shut() {
    this.state = { kind: "shut" };
  }
  async use() {
    if (this.state.kind !== "open") return;
    await pause;
    this.state.kind;
    this.state.socket.write(""); // warn stale-narrowing
  }
}

class Signal {
  private handlers: (() => void)[] = [];
  subscribe(handler: () => void) {
    this.handlers.push(handler);
  }
  fire() {
    for (const handler of this.handlers) handler();
  }
}
export class Listening {
  socket: Socket | null = null;
  bus = new Emitter();
  ended = new Signal();
  started = new Signal();
  wire() {
    this.bus.on("close", this.close.bind(this));
    this.ended.subscribe(() => (this.socket = null));
  }
  close() {
    this.socket = null;
  }
  byLibrary() {
    if (!this.socket) return;
    this.bus.emit("data");
    this.socket.write("");
    this.bus.emit("close");
    this.socket.write(""); // warn stale-narrowing
  }
  byOwnEmitter() {
    if (!this.socket) return;
    this.started.fire();
    this.socket.write("");
    this.ended.fire();
    this.socket.write(""); // warn stale-narrowing
  }
}

export class Holding {
  sockets = new Map<string, Socket>();
  queue: Socket[] = [];
  forget(name: string) {
    this.sockets.delete(name);
  }
  drain() {
    this.queue.length = 0;
  }
  async byKey(name: string) {
    if (!this.sockets.has(name)) return;
    await pause;
    this.sockets.get(name)!.write(""); // warn stale-narrowing
  }
  byLength() {
    if (this.queue.length === 0) return;
    this.drain();
    this.queue[0].write(""); // warn stale-narrowing
  }
  trim() {
    this.queue.length = 1;
  }
  trimmed() {
    if (this.queue.length === 0) return;
    this.trim();
    this.queue[0].write("");
  }
  lengthReadAgain() {
    for (let at = 0; at < this.queue.length; at++) {
      this.queue[at].write("");
      this.drain();
    }
  }
}

export class Reopened {
  id: string | null = null;
  async open() {
    this.id = "";
    await pause;
    return this.id.length;
  }
  start() {
    return this.open();
  }
  reopen() {
    this.id = null;
    return this.start();
  }
}

export class Initialised {
  socket?: Socket;
  constructor() {
    this.init();
  }
  init() {
    this.socket = undefined;
  }
  async send() {
    if (!this.socket) return;
    await pause;
    this.socket.write("");
  }
}

declare function opened(): Promise<Socket | null>;
export class Loaded {
  socket: Socket | null = null;
  load() {
    opened().then((socket) => (this.socket = socket));
  }
  async send() {
    if (!this.socket) return;
    await pause;
    this.socket.write("");
  }
}

export class Stopped {
  socket: Socket | null = null;
  spare: Socket | null = null;
  stopping = false;
  async twice() {
    if (!this.socket) return;
    await pause;
    this.socket.write(""); // warn stale-narrowing
    this.socket = null;
  }
  async once() {
    if (this.stopping || !this.spare) return;
    this.stopping = true;
    await pause;
    this.spare.write("");
    this.spare = null;
  }
}

export class Started {
  socket: Socket | null = null;
  async start() {
    if (flip()) this.socket = null;
    if (!this.socket) return;
    await pause;
    this.socket.write("");
  }
}

import type { Settings, Disposable } from "not-installed";
export class Server implements Disposable {
  server?: string;
  dispose() {
    this.server = undefined;
  }
}
export async function unrelated(settings: Settings) {
  settings.server = "";
  await pause;
  return settings.server.length;
}
