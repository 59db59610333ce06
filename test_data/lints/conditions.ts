// with unnecessary-condition
interface Job {
  result: string | null;
  options: { retries: number };
}

export function constant(job: Job, name: string, count: number | undefined) {
  if (job.options) count = 1; // warn unnecessary-condition
  name ?? ""; // warn unnecessary-condition
  if (name !== undefined) count = 2; // warn unnecessary-condition
  if (typeof name === "string") return; // warn unnecessary-condition
}

export function repeated(count: number | undefined) {
  if (count === undefined) return;
  return count != null ? 1 : 0; // warn unnecessary-condition
}

export function needed(name: string, jobs: Job[], byName: Record<string, Job>, loose: any) {
  if (name) return;
  if (jobs[0]) return;
  if (byName.first) return;
  if (loose === undefined) return;
  const job = jobs[1];
  if (!job) return;
  while (true) {}
}

function reset(job: Job) {
  job.result = null;
}

export function neededAfterACall(job: Job) {
  if (job.result === null) return;
  if (job.result === null) return; // warn unnecessary-condition
  reset(job);
  if (job.result === null) return;
}

export function neededAfterACallback(names: string[]) {
  let found = false;
  names.forEach(() => (found = true));
  if (found) return;
}

export function neededWhereTypesPromiseTooMuch(names: string[], byName: Record<string, Job>, other: object) {
  if (names.flat) names.flat();
  if ((other as Job).options) return;
  const { first } = byName;
  if (!first) return;
  let late: Job;
  names.forEach(() => late || (late = first));
}

export function destructured({ options }: Job) {
  if (!options) return; // warn unnecessary-condition
}

export function links(job: Job, maybe: Job | undefined, names: string[], run: () => void) {
  job?.result; // warn unnecessary-condition
  names?.[0]; // warn unnecessary-condition
  run?.(); // warn unnecessary-condition
  maybe?.options?.retries; // warn unnecessary-condition
  maybe?.result?.length;
  let { options } = job;
  options ??= { retries: 0 }; // warn unnecessary-condition
  job.result ??= "";
}

export function comparisons(names: string[], mode: "on" | "off") {
  if (names.length >= 0) names.pop(); // warn unnecessary-condition
  if (-1 === names.length) return; // warn unnecessary-condition
  if (names.length > 0) names.pop();
  switch (mode) {
    case undefined: // warn unnecessary-condition
    case "on":
      return;
  }
  return mode === "off"; // warn unnecessary-condition
}

const first = (jobs: Job[]) => jobs[0];
export function neededByWhereItComesFrom(jobs: Job[], sized: { length: number }, text: string) {
  jobs[0]?.options.retries ?? 0;
  if (!first(jobs)) return;
  if (sized && typeof sized !== "string") return;
  const parsed: Job = JSON.parse(text);
  if (!parsed.options) return;
}

export class Fields {
  late!: Job;
  closed = false;
  constructor(
    private cleared: Job,
    private taken: Job,
    private steady: Job,
  ) {}
  close(jobs: Job[]) {
    this.cleared = null as any;
    this.taken = jobs[0];
    this.closed = true;
  }
  read(notify: () => void) {
    if (!this.late || !this.cleared || !this.taken || this.closed) return;
    if (!this.steady) return; // warn unnecessary-condition
    notify();
    if (this.closed) return;
  }
}

export function builtUp(job: { options: { retries: number }; state: { step: number }; log: string[] }) {
  job.options ??= { retries: 0 };
  if (!job.state) job.state = { step: 0 };
  if (!job.log) Object.defineProperty(job, "log", { value: [] });
}

export class Configured {
  early: { size: number };
  late: { size: number };
  constructor() {
    this.early = { size: 0 };
    this.configure();
    this.late = { size: 0 };
  }
  configure() {
    if (!this.early) return; // warn unnecessary-condition
    if (!this.late) return;
  }
}

export function fallsBack(jobs: Job[], rest: Job | null) {
  const job = jobs[0] || rest;
  if (!job) return;
}

export function fallsBackToOtherValues(seats: [number, string][], jobs: Job[], nth: number) {
  const [, holder] = seats[nth] ?? [-1, undefined];
  if (holder !== undefined) return;
  const { options } = jobs[nth] || { options: null };
  if (options) return;
  const job = jobs[nth] ?? false;
  if (job) return;
}

type Move = { kind: "walk" } | { kind: "jump" };
declare function unreachable(value: never): never;

export function lastOfAChain(move: Move, other: Move, third: Move, size: string | number) {
  if (move.kind === "walk") size;
  else if (move.kind === "jump") size;
  else {
    const missed: never = move;
  }
  typeof size === "string" ? 1 : typeof size === "number" ? 2 : unreachable(size);
  if (other.kind === "walk") size;
  else if (other.kind === "jump") size;
  else throw new Error("unknown move");
  if (third.kind === "walk") return;
  if (third.kind === "jump") return;
  third satisfies never;
}

export function lastOfAChainThatHoldsNothing(move: Move) {
  if (move.kind === "walk") return 1;
  else if (move.kind === "jump") return 2; // warn unnecessary-condition
  return 0;
}
