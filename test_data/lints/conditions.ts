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
