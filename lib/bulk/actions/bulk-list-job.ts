import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { formJob, type Started } from "@/lib/platform/jobs/form-job";
import type { Portal } from "@/lib/registry/operations/portal";
import { previewBulkJob, previewInput } from "./preview-bulk-job";

type Sent = z.input<typeof previewInput>;

/** Checked, but kept as the form sent it, since a contact that has been read cannot be read again. */
export const previewAsSent = z.custom<Sent>().superRefine((sent, context) => {
  for (const { path, message } of previewInput.safeParse(sent).error?.issues ?? []) {
    context.addIssue({ code: "custom", path, message });
  }
});

const load = (portal: Portal, actor: Actor, sent: Sent): Promise<{ id: string }> =>
  previewBulkJob(portal, actor, previewInput.parse(sent));

export const bulkListJob = formJob({
  name: "bulk lists",
  title: "Listing the names",
  input: previewAsSent,
  value: z.object({ id: z.guid() }),
  work: load,
});

/** A file or a filter can give a million names. What is pasted is short, and may hold UDAIs that a job must not keep. */
export async function startPreview(portal: Portal, actor: Actor, sent: Sent): Promise<Started<{ id: string }>> {
  const { action, names } = sent;
  if ("text" in previewInput.parse(sent).names) return { value: await load(portal, actor, sent) };
  return bulkListJob.start(portal, actor, { action, names });
}
