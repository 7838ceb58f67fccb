import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { formJob, type Started } from "@/lib/platform/jobs/form-job";
import type { Platform } from "@/lib/platform/platform";
import { startSync, syncInput } from "./start-sync";

export const domainListJob = formJob({
  name: "domain lists",
  title: "Reading the registry’s list",
  input: syncInput,
  value: z.object({ id: z.int() }),
  work: startSync,
});

/** A list is read by the worker, which then starts the sync. */
export async function askForSync(
  platform: Platform,
  actor: Actor,
  input: z.output<typeof syncInput>,
): Promise<Started<{ id: number }>> {
  return input.uploadId
    ? domainListJob.start(platform, actor, input)
    : { value: await startSync(platform, actor, input) };
}
