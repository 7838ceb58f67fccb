import type { FollowedJob } from "@/lib/platform/jobs/form-job";
import type { Outcome } from "@/server/outcome";

const MAX_PAUSE_MS = 1_000;
const MAX_MISSES = 30;

/** Waits for a job's answer. `onSlow` is told how it stands once it has taken long enough to be worth showing. */
export async function followJob<Value>(
  id: string,
  onSlow: (job: FollowedJob) => void,
  left?: () => boolean,
): Promise<Outcome<Value>> {
  for (let [looks, misses] = [1, 0]; misses < MAX_MISSES && !left?.(); looks += 1) {
    await new Promise((resolve) => setTimeout(resolve, Math.min(looks * 75, MAX_PAUSE_MS)));
    const job = await fetch(`/api/jobs/${id}`)
      .then((response) => (response.ok ? (response.json() as Promise<FollowedJob>) : undefined))
      .catch(() => undefined);
    misses = job ? 0 : misses + 1;
    if (job?.state === "done") return { ok: true, result: job.value as Value };
    if (job?.endedAt) {
      const message = job.failure ?? `It was stopped by ${job.stoppedByName}.`;
      return { ok: false, code: "not-possible", message, fields: job.field ? { [job.field]: message } : {} };
    }
    if (job && looks > 4) onSlow(job);
  }
  const message = "The portal has stopped answering, but the work carries on. Reload the page to see how it stands.";
  return { ok: false, code: "unexpected", message, fields: {} };
}
