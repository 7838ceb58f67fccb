import { faultOfAnswer, STATUS_FORBIDS } from "@/lib/registry/adapters/epp/faults";
import { agreeTo } from "@/lib/registry/adapters/epp/fees";
import { type DomainInfo, hasGrace, hasStatus, readInstant } from "@/lib/registry/adapters/epp/from-wire";
import { Refusal } from "@/lib/registry/adapters/faults";
import { type Fee, notOurs } from "@/lib/registry/model";
import type * as epp from "@/lib/registry/protocols/epp";
import type { Finding, Witness } from "@/lib/registry/writes";
import { ACTION_PENDING, type Attempt, noRecord, type Procedure } from "./attempt";

async function findDeleted(attempt: Attempt, name: string, witness?: Witness): Promise<Finding> {
  const found = await attempt.objects.anyDomain(name, witness);
  const released: Finding = { state: "done", result: { at: attempt.now, released: true } };
  if (!found) return released;
  if (found !== "hidden" && !attempt.link.isUs(found.sponsor)) {
    // A name that we freed can be someone else's a moment later.
    return !found.transferredAt && attempt.isSinceSent(found.createdAt)
      ? released
      : { state: "refused", fault: notOurs };
  }
  if (found === "hidden") return { state: "refused", fault: notOurs };
  return hasStatus(found, "pendingDelete") ? attempt.found(found) : noRecord;
}

export const cancelDomain: Procedure<"cancelDomain"> = {
  async make(attempt, { name }) {
    await attempt.requireOurs(name);
    const command = { type: "domain:delete", name } as const;
    attempt.requireUnsent(command);
    // "Pending" is the usual answer, and means that the name is in its redemption period.
    await attempt.send(command);
    const finding = await findDeleted(attempt, name);
    if (finding.state === "done") return finding.result;
    // It was ours a moment ago, so only the delete can have let another registrar have it.
    if (finding.state === "refused") return { at: attempt.now, released: true };
    return attempt.waitOn(command);
  },

  find: (attempt, { name }, witness) => findDeleted(attempt, name, witness),
};

type Restore = NonNullable<NonNullable<epp.CommandDraft<"domain:update">["extensions"]>["restore"]>;

/** RFC 3915 prescribes what a report must state. */
function reportOn(info: DomainInfo, now: Date, note: string | undefined): Restore {
  const data = `Domain ${info.name}; registrant ${info.registrant ?? "none"}; name servers ${info.nameServers.join(", ") || "none"}`;
  const report = {
    dataBefore: data,
    dataAfter: data,
    deletedAt: (readInstant(info.updatedAt) ?? now).toISOString(),
    restoredAt: now.toISOString(),
    reason: note ?? "The registrant asked for it.",
    statements: [
      { text: "We have not restored this name in order to take it for ourselves or to sell it." },
      {
        text: "This report is true as far as we know, and we know that a false one breaks our agreement with the registry.",
      },
    ],
  };
  return { operation: "report", report };
}

function isCancelled(info: DomainInfo): boolean {
  return hasStatus(info, "pendingDelete") || hasGrace(info, "pendingRestore");
}

/** RFC 3915's first step. It gives the domain as that leaves it. */
async function askToRestore(attempt: Attempt, name: string, fee: Fee | undefined): Promise<DomainInfo> {
  const extensions = { restore: { operation: "request" }, fee: agreeTo(fee) } as const;
  const command = { type: "domain:update", name, change: {}, extensions } as const;
  attempt.requireUnsent(command);
  const answer = await attempt.send(command, [STATUS_FORBIDS]);
  const { response } = answer;
  const saysSo = response.extensions.restore?.statuses.some(({ status }) => status === "pendingRestore");
  if (saysSo) await attempt.note({ restoreAsked: true });
  const info = await attempt.requireOurs(name);
  // An earlier copy may be waiting for its report, at a registry whose info does not say so.
  if (!answer.ok && !(attempt.pending.sentAt && isCancelled(info))) throw new Refusal(faultOfAnswer(answer));
  const isHeld = response.code === ACTION_PENDING && isCancelled(info) && !saysSo && !hasGrace(info, "pendingRestore");
  return isHeld ? attempt.waitOn(command) : info;
}

export const restoreDomain: Procedure<"restoreDomain"> = {
  async make(attempt, { name, fee, note }) {
    const before = await attempt.requireOurs(name);
    const isAsked = attempt.progress.restoreAsked ?? hasGrace(before, "pendingRestore");
    const info = isAsked ? before : await askToRestore(attempt, name, fee);
    // Some registries restore at the request. Others, IRS among them, wait for the report.
    if (!isCancelled(info)) return attempt.resultOf(info);
    if (hasGrace(info, "pendingRestore")) await attempt.note({ restoreAsked: true });
    const extensions = { restore: reportOn(before, attempt.now, note) };
    const report = { type: "domain:update", name, change: {}, extensions } as const;
    await attempt.tell(report);
    const after = await attempt.requireOurs(name);
    return isCancelled(after) ? attempt.waitOn(report) : attempt.resultOf(after);
  },

  async find(attempt, { name }, witness) {
    const info = await attempt.objects.ourDomain(name, witness);
    if (!info) return { state: "refused", fault: notOurs };
    if (!isCancelled(info)) return attempt.found(info);
    return attempt.progress.restoreAsked || hasGrace(info, "pendingRestore")
      ? { state: "noRecord", begun: true }
      : noRecord;
  },

  async undo({ objects, progress }, { name }) {
    const info = progress.restoreAsked && (await objects.ourDomain(name));
    if (!info || !hasGrace(info, "pendingRestore")) return [];
    return [
      "The registry has the request, and may charge for it. The name stays cancelled: uncancel it again to send another report.",
    ];
  },
};
