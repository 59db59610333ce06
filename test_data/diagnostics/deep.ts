declare function unseen(job: Job): void;

class Job {
  owner: string | null = null;
  queue: string[] = [];
  get next() { return this.queue.shift(); }
  release() { this.owner = null; }
  stop() { this.release(); }
}
async function stale(job: Job, other: Job) {
  if (job.owner === null) return;
  job.stop();
  job.owner.length;
  job.owner = "";
  unseen(job);
  job.owner.length;
  job.owner = "";
  other.owner = null;
  job.owner.length;
  job.owner = "";
  await null;
  job.owner.length;
  if (job.next) job.next.length;
}
function early() {
  const show = () => title.length;
  show();
  const title = "";
}
