import type * as epp from "@/lib/protocols/epp";
import { agreeTo } from "@/lib/registry/epp/fees";
import { type DomainInfo, hasGrace, hasStatus, readInstant } from "@/lib/registry/epp/from-wire";
import { notOurs } from "@/lib/registry/model";
import { RegistryUnavailable } from "@/lib/registry/registry";
import type { Finding, Witness } from "@/lib/registry/writes";
import { type Attempt, noRecord, type Procedure } from "./attempt";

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
    await attempt.tell({ type: "domain:delete", name });
    const finding = await findDeleted(attempt, name);
    if (finding.state === "done") return finding.result;
    // It was ours a moment ago, so only the delete can have let another registrar have it.
    if (finding.state === "refused") return { at: attempt.now, released: true };
    throw new RegistryUnavailable({
      id: "NOT_AS_ASKED",
      message: "The registry accepted this, but shows the domain as active.",
    });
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

export const restoreDomain: Procedure<"restoreDomain"> = {
  async make(attempt, { name, fee, note }) {
    const before = await attempt.requireOurs(name);
    let info = before;
    if (!hasGrace(info, "pendingRestore")) {
      const extensions = { restore: { operation: "request" }, fee: agreeTo(fee) } as const;
      await attempt.tell({ type: "domain:update", name, change: {}, extensions });
      info = await attempt.requireOurs(name);
    }
    // Some registries restore at the request, and others wait for the report.
    if (!hasGrace(info, "pendingRestore")) return attempt.resultOf(info);
    const restore = reportOn(before, attempt.now, note);
    await attempt.tell({ type: "domain:update", name, change: {}, extensions: { restore } });
    return attempt.readBack(name);
  },

  async find(attempt, { name }, witness) {
    const info = await attempt.objects.ourDomain(name, witness);
    if (!info) return { state: "refused", fault: notOurs };
    if (hasGrace(info, "pendingRestore")) return { state: "noRecord", begun: true };
    return hasStatus(info, "pendingDelete") ? noRecord : attempt.found(info);
  },
};
