declare const pause: Promise<void>;
declare function setTimeout(work: () => void): number;
declare function clearTimeout(timer: number): void;
declare function test(name: string, work: () => Promise<void>): void;
import { useRef } from "react";
declare class Emitter {
  on(event: string, listener: () => void): void;
  off(event: string): void;
}
interface Job {
  run(): void;
}

const soon = (work: () => void) => void setTimeout(() => work());

export class Cleared {
  job?: Job;
  finish() {
    this.job = undefined;
  }
  start(job: Job) {
    this.job = job;
  }
  async connect(job: Job) {
    await pause;
    this.job = job;
  }
  afterCall() {
    this.finish();
    this.job!.run(); // warn unsafe-assertion
  }
  setAgain(job: Job) {
    this.finish();
    this.start(job);
    this.job!.run();
  }
  later(emitter: Emitter) {
    setTimeout(() => this.job!.run()); // warn unsafe-assertion
    soon(() => (this.job as Job).run()); // warn unsafe-assertion
    void pause.then(() => this.job!.run()); // warn unsafe-assertion
    emitter.on("tick", () => this.job!.run());
    [1].forEach(() => this.job!.run());
  }
  async setByWhatIsAwaited(job: Job) {
    await this.connect(job);
    this.job!.run();
  }
}

export class Cancelled {
  job?: Job;
  timer = 0;
  constructor(private emitter: Emitter) {}
  start() {
    this.timer = setTimeout(() => this.job!.run());
    this.emitter.on("tick", () => this.job!.run());
    setTimeout(() => this.job!.run()); // warn unsafe-assertion
  }
  finish() {
    this.cancel();
    this.job = undefined;
  }
  private cancel() {
    clearTimeout(this.timer);
    this.emitter.off("tick");
  }
}

export class Forced {
  constructor(private driver: Job) {}
  dispose() {
    this.driver = undefined!;
  }
  now() {
    this.driver.run();
  }
  async later() {
    await pause;
    this.driver.run(); // warn unsafe-assertion
  }
}

export function useJob(job: Job) {
  const element = useRef<Job>(null);
  const box = useRef<Job>(null);
  box.current = job;
  return async () => {
    await pause;
    box.current!.run();
    element.current!.run(); // warn unsafe-assertion
  };
}

test("waits for the state that it is about", async () => {
  const cleared: Cleared = await Promise.resolve(new Cleared());
  await pause;
  cleared.job!.run();
});

declare function onChange(listener: () => void): void;
test("waits just so where it is a unit of its own", async () => {
  let found: string | null = "";
  onChange(() => (found = null));
  await 0;
  found!.length;
});

const settings: Record<string, string | undefined> = {};
export function forgetMode() {
  delete settings.mode;
}
export async function readsAnEntry() {
  await pause;
  return settings.mode!.length;
}

export class Widened {
  job: Job | null = null;
  take(job: Job) {
    this.job = job;
    this.job = null;
    const next = this.job as unknown as Job | null;
  }
}
