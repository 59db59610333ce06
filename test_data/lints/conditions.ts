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
