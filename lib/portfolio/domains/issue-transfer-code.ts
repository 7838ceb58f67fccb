import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import { typedName } from "@/lib/registry/names/require-name";
import { auditWrite } from "@/lib/registry/operations/audit-write";
import type { Draft, OperationKind, Step } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey, submit } from "@/lib/registry/operations/submit";
import { cacheReply } from "./cache-domains";
import { banOn, whyBanned } from "./client-locks";
import { hasCodes } from "./code-words";
import { cacheFound } from "./precheck-domain";
import { requireDomain } from "./require-domain";

export const transferCodeInput = z.object({ key: operationKey, name: typedName });

const storedCodeIssue = z.object({ label: z.string() });
type CodeIssue = z.output<typeof storedCodeIssue>;

export const transferCodeIssue: OperationKind<CodeIssue> = {
  name: "domain.udai.issue",
  input: storedCodeIssue,
  async precheck(check) {
    const ban = check.found && banOn(check.found, "update");
    if (ban) await cacheFound(check);
    return ban;
  },
  async record(recording) {
    const { unicodeName } = await cacheReply(recording);
    await auditWrite(recording, `Issued a new ${recording.input.label} for ${unicodeName}`);
  },
};

/** Where a cancelled domain can still be transferred, it can have a new code too. */
export async function planTransferCode({ tx }: Draft, input: { name: string }): Promise<Step<CodeIssue>> {
  const { domain, policy } = await requireDomain(tx, input.name);
  const { name, unicodeName, connectionId } = domain;
  const { label } = policy.transferCode;
  if (!hasCodes(policy.transferCode)) throw new Problem(`The .${policy.zone} registry has no transfer codes.`);
  if (domain.lockedAt)
    throw new Problem(`The registry has locked ${unicodeName}, and only the registry can unlock it.`);
  if (domain.status === "cancelled" && !policy.can.transferCancelled) {
    throw new Problem(`${unicodeName} is cancelled, and cannot have a new ${label} or move until it is uncancelled.`);
  }
  const ban = whyBanned(domain, "update", unicodeName);
  if (ban) throw new Problem(ban);
  return {
    kind: transferCodeIssue,
    connectionId,
    summary: `Issue a new ${label} for ${unicodeName}`,
    input: { label },
    write: { type: "issueTransferCode", name },
  };
}

export function issueTransferCode(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof transferCodeInput>,
): Promise<OperationView> {
  return submit(portal, { actor, key: input.key, request: { issueCode: input } }, (draft) =>
    planTransferCode(draft, input),
  );
}
