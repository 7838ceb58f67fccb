import { z } from "zod";
import { readPublicSite } from "@/lib/office/public-site/read-public-site";
import { type Actor, audit } from "@/lib/platform/audit";
import { resumeJob } from "@/lib/platform/jobs/job";
import { endJob } from "@/lib/platform/jobs/run-job";
import { Problem } from "@/lib/platform/problem";
import { typedText } from "@/lib/platform/typed-text";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { lockRequest, requestKind } from "./advance-request";
import { closeIdleCustomer } from "./request-customer";
import { tryRequestNow } from "./run-requests";
import { tellDeclined } from "./tell-registrant";

export const approvalInput = z.object({ requestId: z.guid() });
export const declineInput = approvalInput.extend({ reason: typedText("a reason", 500) });

/** Declines with a reason, and approves without. Doing the same twice is harmless. */
async function decide(portal: Portal, actor: Actor, id: string, reason?: string): Promise<void> {
  const [now, site] = await Promise.all([portal.clock.now(), readPublicSite(portal)]);
  await portal.db.$transaction(async (tx) => {
    const request = await lockRequest(tx, id);
    if (!request) throw new Problem("There is no such request.");
    if (request.job.state !== "waiting") {
      const declined = request.job.state === "stopped";
      if (declined === Boolean(reason)) return;
      throw new Problem(`${request.decidedByName ?? "Rehita"} has ${declined ? "declined" : "approved"} this already.`);
    }
    await tx.transferRequest.update({ where: { id }, data: { decidedByName: actor.name, declineReason: reason } });
    await (reason ? endJob(tx, requestKind, id, "stopped", now) : resumeJob(tx, id, actor));
    await audit(
      tx,
      ...request.items.map(({ name }) => ({
        at: now,
        actor,
        event: reason ? "transfer.decline" : "transfer.approve",
        subject: `domain:${name}`,
        summary: `${reason ? "Declined" : "Approved"} the transfer of ${unicodeOf(name)}${reason ? `: ${reason}` : ""}`,
      })),
    );
    if (!reason) return;
    await tx.transferItem.updateMany({
      where: { requestId: id },
      data: { step: "finished", sealedCode: null, codeFingerprint: null },
    });
    await closeIdleCustomer(tx, request, now);
    await tellDeclined({ platform: portal, tx, site }, request, reason);
  });
}

export async function approveRequest(
  portal: Portal,
  actor: Actor,
  { requestId }: z.output<typeof approvalInput>,
): Promise<void> {
  await decide(portal, actor, requestId);
  await tryRequestNow(portal, requestId);
}

/** The reason is mailed to the registrant. */
export function declineRequest(portal: Portal, actor: Actor, input: z.output<typeof declineInput>): Promise<void> {
  return decide(portal, actor, input.requestId, input.reason);
}
