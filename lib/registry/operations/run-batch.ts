import { DAY_MS } from "@/lib/platform/calendar";
import type { Operation } from "@/lib/platform/database";
import { failureOf } from "@/lib/platform/explain";
import { Problem } from "@/lib/platform/problem";
import { restoreHold } from "@/lib/platform/restore-hold";
import type { Fault } from "@/lib/registry/model";
import { isRegistryUnavailable, type Registry } from "@/lib/registry/registry";
import { storedFault, storedProgress } from "@/lib/registry/stored";
import type { Finding, Outcome, PendingWrite } from "@/lib/registry/writes";
import { type Batch, claimBatch, holdClaim } from "./claim";
import { witnessEnquiry, witnessWrites } from "./evidence";
import { isReadable, type Journal, kindOf, writeOf } from "./journal";
import { heldBack } from "./operation-view";
import { earlierStepFault, type Move, settle, type Verdict } from "./settle";
import { unlessTwin } from "./twins";

/** A write that keeps vanishing on its way needs a person. */
const MAX_ATTEMPTS = 12;
/** So does one that the registry sits on, since later changes to the same name wait behind it. */
const MAX_PENDING_DAYS = 7;

/** Works until nothing is due, at one connection or at any, and says how many operations it took up. */
export async function drain(journal: Journal, signal?: AbortSignal, connectionId?: string): Promise<number> {
  let taken = 0;
  for (
    let batch;
    !signal?.aborted && (batch = await claimBatch(journal, { connectionId }));
    taken += batch.operations.length
  ) {
    await runBatch(journal, batch);
  }
  return taken;
}

export async function runBatch(journal: Journal, batch: Batch): Promise<void> {
  await holdClaim(journal, batch.claim, async () => {
    try {
      const operations = await setAsideUnreadable(journal, batch);
      if (operations.length === 0) return;
      const registry = await journal.registries.get(batch.connectionId);
      const verdicts = await (batch.state === "queued" ? sendAll : enquireAll)(journal, registry, {
        ...batch,
        operations,
      });
      await settle(journal, batch.claim, registry.registrarId, verdicts);
    } catch (error) {
      await putBack(journal, batch, error);
    }
  });
}

/** Gives the rest. One that never left is refused, so that nothing waits behind it. Any other needs a person. */
async function setAsideUnreadable(journal: Journal, { claim, state, operations }: Batch): Promise<Operation[]> {
  const readable = operations.filter((operation) => isReadable(journal, operation));
  for (const operation of operations.filter((each) => !readable.includes(each))) {
    journal.log.error({ operationId: operation.id }, "A stored operation cannot be read");
    const isUnsent = state === "queued" && !operation.sentAt;
    const move: Move = isUnsent ? { to: "refused", fault: unreadable } : { to: "review", fault: unreadableInDoubt };
    await settle(journal, claim, "", [{ operation, move }]);
  }
  return readable;
}

/** Whatever this claim still holds waits for another try. What had left is in doubt. */
async function putBack(journal: Journal, { claim }: Batch, error: unknown): Promise<void> {
  if (!(error instanceof Problem)) journal.log.error({ err: error }, "A batch of operations failed");
  const fault: Fault = isRegistryUnavailable(error) ? error.fault : { id: "PORTAL_ERROR", message: failureOf(error) };
  const held = await journal.db.operation.findMany({ where: { claim } });
  const verdicts = held.map((operation): Verdict => {
    if (operation.state === "pending") return { operation, move: { to: "pending", fault } };
    if (operation.state === "queued") {
      const isFinal = isRegistryUnavailable(error) && error.isFinal;
      return { operation, move: isFinal ? afterRefusedRead(operation, fault, held.length) : { to: "queued", fault } };
    }
    const hopeless = !(error instanceof Problem) && operation.attempts >= MAX_ATTEMPTS;
    return { operation, move: { to: hopeless ? "review" : "unknown", fault } };
  });
  await settle(journal, claim, "", verdicts);
}

/** The registry will not show a domain that must be read before its write goes, and would refuse at every try. */
function afterRefusedRead({ sentAt }: Operation, fault: Fault, batchSize: number): Move {
  if (batchSize > 1) return { to: "queued", fault, batchLimit: Math.floor(batchSize / 2), atOnce: true };
  return { to: sentAt ? "review" : "refused", fault };
}

function pending(journal: Journal, operation: Operation): PendingWrite {
  const { actionId, sentAt, sealedCode } = operation;
  return {
    actionId,
    sentAt: sentAt ?? undefined,
    write: writeOf(operation),
    transferCode: sealedCode ? journal.secrets.open(sealedCode) : undefined,
    progress: storedProgress.parse(operation.progress) ?? undefined,
  };
}

async function sendAll(journal: Journal, registry: Registry, batch: Batch): Promise<Verdict[]> {
  const orphans = await findOrphans(journal, batch.operations);
  const rest = batch.operations.filter((operation) => !orphans.some((verdict) => verdict.operation === operation));
  const stopped = [...orphans, ...(await precheck(journal, registry, rest))];
  const going = batch.operations.filter((operation) => !stopped.some((verdict) => verdict.operation === operation));
  if (going.length === 0) return stopped;

  const outcomes = await registry.send(
    going.map((operation) => pending(journal, operation)),
    (some) =>
      witnessWrites(
        journal,
        batch.claim,
        going.filter((operation) => some.some(({ actionId }) => actionId === operation.actionId)),
      ),
  );
  const verdicts: Verdict[] = [];
  for (const [index, operation] of going.entries()) {
    const outcome = outcomes[index];
    if (!outcome) throw new Error("The adapter gave fewer outcomes than writes");
    const move = afterSend(operation, await unlessTwin(journal, operation, outcome), going.length);
    const { explain } = kindOf(journal, operation);
    if (move.to === "refused" && explain) move.fault = await explain(journal, operation, move.fault);
    verdicts.push({ operation, move });
  }
  return [...stopped, ...verdicts];
}

/** `operation` is as it stood before this send, so its sentAt tells whether an earlier copy may be about. */
function afterSend(operation: Operation, outcome: Outcome, batchSize: number): Move {
  switch (outcome.state) {
    case "done":
      return { to: "done", result: outcome.result };
    case "refused":
    case "pending":
    case "unknown":
      return { to: outcome.state, fault: outcome.fault };
    case "notApplied":
      return outcome.split && batchSize > 1
        ? { to: "queued", fault: outcome.fault, batchLimit: Math.floor(batchSize / 2), atOnce: true }
        : { to: "queued", fault: outcome.fault };
    case "deferred":
      // A new id is safe only once no copy under the old one can still land.
      return operation.sentAt
        ? { to: "unknown", fault: outcome.fault }
        : { to: "queued", fault: outcome.fault, newId: true };
  }
}

/** A refusal takes queued dependants with it. One that a restore had put in doubt comes here once that is settled. */
async function findOrphans({ db }: Journal, operations: Operation[]): Promise<Verdict[]> {
  const ids = operations.flatMap(({ after }) => after);
  const refused = ids.length > 0 ? await db.operation.findMany({ where: { id: { in: ids }, state: "refused" } }) : [];
  return operations.flatMap((operation): Verdict[] => {
    const earlier = refused.find(({ id }) => operation.after.includes(id));
    if (!earlier) return [];
    return [{ operation, move: { to: "refused", fault: earlierStepFault(earlier, storedFault.parse(earlier.fault)) } }];
  });
}

async function precheck(journal: Journal, registry: Registry, operations: Operation[]): Promise<Verdict[]> {
  const checks = operations.flatMap((operation) => {
    const write = writeOf(operation);
    return kindOf(journal, operation).precheck && "name" in write ? [{ operation, name: write.name }] : [];
  });
  if (checks.length === 0) return [];

  const askedAt = journal.clock.real();
  const domains = await registry.readDomains(checks.map(({ name }) => name));
  const verdicts: Verdict[] = [];
  for (const { operation, name } of checks) {
    const kind = kindOf(journal, operation);
    const input = kind.input.parse(operation.input);
    const fault = await kind.precheck?.({ platform: journal, operation, input, found: domains.get(name), askedAt });
    if (!fault) continue;
    // What moved the domain may be this very write, landing late.
    const finding: Finding = operation.sentAt ? await enquire(journal, registry, operation) : { state: "noRecord" };
    if (finding.state === "noRecord" && finding.begun) continue;
    const ours = finding.state !== "noRecord" && finding.state !== "deferred";
    verdicts.push({ operation, move: ours ? afterEnquiry(operation, finding, 0, Infinity) : { to: "refused", fault } });
  }
  return verdicts;
}

async function enquire(journal: Journal, registry: Registry, operation: Operation): Promise<Finding> {
  return unlessTwin(
    journal,
    operation,
    await registry.enquire(pending(journal, operation), witnessEnquiry(journal, operation)),
  );
}

async function enquireAll(journal: Journal, registry: Registry, batch: Batch): Promise<Verdict[]> {
  const now = (await journal.clock.now()).getTime();
  const verdicts: Verdict[] = [];
  const hold = await restoreHold(journal.db);
  let silence: Finding | undefined;
  for (const operation of batch.operations) {
    // A registry that does not answer one enquiry is not kept waiting for the rest.
    const finding = silence ?? (await enquire(journal, registry, operation));
    if (finding.state === "unknown") silence = finding;
    const ageDays = (now - (operation.sentAt?.getTime() ?? now)) / DAY_MS;
    const move = afterEnquiry(operation, finding, ageDays, registry.remembersDays);
    const isUntouched = finding.state === "noRecord" && !finding.begun && !operation.progress;
    const isHeld = hold && operation.position <= hold.lastOperation;
    if (isHeld && isUntouched && move.to === "queued" && move.fault === neverArrived) move.fault = heldBack;
    verdicts.push({ operation, move });
  }
  return verdicts;
}

function afterEnquiry(operation: Operation, finding: Finding, ageDays: number, remembersDays: number): Move {
  switch (finding.state) {
    case "done":
      return { to: "done", result: finding.result };
    case "refused":
      return { to: "refused", fault: finding.fault };
    case "unknown":
      return { to: operation.state === "pending" ? "pending" : "unknown", fault: finding.fault };
    case "pending":
      return ageDays < MAX_PENDING_DAYS
        ? { to: "pending", fault: finding.fault }
        : { to: "review", fault: longPending };
    case "deferred":
      return { to: "queued", fault: finding.fault, newId: true };
    case "undetermined":
      return { to: "review", fault: finding.fault };
    case "noRecord":
      if (ageDays >= remembersDays) return { to: "review", fault: tooOld };
      if (operation.state === "pending") return { to: "queued", fault: goesOn, batchLimit: 1, atOnce: true };
      if (operation.attempts >= MAX_ATTEMPTS) return { to: "review", fault: keepsVanishing };
      return { to: "queued", fault: neverArrived, batchLimit: 1, atOnce: true };
  }
}

const unreadable: Fault = {
  id: "UNREADABLE",
  message: "Rehita cannot read what it stored for this, so it was not sent.",
  advice: "Ask for it again.",
};

const unreadableInDoubt: Fault = {
  id: "UNREADABLE",
  message: "Rehita cannot read what it stored for this, and the registry may have carried it out.",
  advice: "Look at the registry, then mark it as not done. If it was done there, nothing has been charged for it.",
};

const neverArrived: Fault = {
  id: "NO_RECORD",
  message: "The registry has no record of this.",
  advice: "It will go again, unchanged and under the same id.",
};

const goesOn: Fault = { id: "STEP_DECIDED", message: "The registry has decided on the step that was pending." };

const longPending: Fault = {
  id: "LONG_PENDING",
  message: `The registry took this over ${MAX_PENDING_DAYS} days ago, and has still not carried it out.`,
  advice: "Ask the registry what is holding it up.",
};

const tooOld: Fault = {
  id: "TOO_OLD_TO_SETTLE",
  message: "The registry has no record of this, but it was sent so long ago that the record may have gone.",
  advice: "Look at the domain at the registry, then say whether it was done.",
};

const keepsVanishing: Fault = {
  id: "NEVER_ARRIVES",
  message: `After ${MAX_ATTEMPTS} tries, the registry still has no record of this.`,
  advice: "Check the connection, then send it again or mark it as not done.",
};
