import { severalAtOnce } from "@/lib/platform/lists";
import type { Link } from "@/lib/registry/adapters/epp/link";
import { Refusal } from "@/lib/registry/adapters/faults";
import type { Fault } from "@/lib/registry/model";
import { isRegistryUnavailable, type RegistryWrites } from "@/lib/registry/registry";
import { type Finding, type Outcome, PARTLY_DONE, type Witness, type Write } from "@/lib/registry/writes";
import { Attempt, noRecord, type Procedure, StepToMake } from "./attempt";
import { cancelDomain, restoreDomain } from "./cancel-domain";
import { createDomain } from "./create-domain";
import { createHandle, deleteHandle, updateHandle } from "./handles";
import { createHost, deleteHost, updateHost } from "./host-objects";
import { Pending, TURNED_DOWN } from "./pending";
import { renewDomain } from "./renew-domain";
import { answerTransfer, transferDomain } from "./transfer-domain";
import { issueTransferCode, updateDomain } from "./update-domain";

/** An object can be read at any time, but after this long too much else may have changed it. */
const TELLS_FOR_DAYS = 30;

const procedures: { [Type in Write["type"]]: Procedure<Type> } = {
  createDomain,
  renewDomain,
  transferDomain,
  answerTransfer,
  updateDomain,
  cancelDomain,
  restoreDomain,
  issueTransferCode,
  createHandle,
  updateHandle,
  deleteHandle,
  createHost,
  updateHost,
  deleteHost,
  updateRegistrar: {
    make: () =>
      Promise.reject(new Refusal({ id: "NOT_OFFERED", message: "This registry's own portal holds our account." })),
    find: () => Promise.resolve(noRecord),
  },
};

function procedureOf({ pending }: Attempt): Procedure<Write["type"]> {
  return procedures[pending.write.type] as Procedure<Write["type"]>;
}

/** A write whose accepted step has been decided either goes on to its next step or is refused, and sending does both. */
async function rehearse({ link, pending, progress, now }: Attempt): Promise<Finding> {
  const rehearsal = new Attempt(link, { ...pending, progress }, now);
  rehearsal.isRehearsal = true;
  await procedureOf(rehearsal)
    .make(rehearsal, pending.write)
    .catch((error: unknown) => {
      if (!(error instanceof StepToMake || error instanceof Refusal)) throw error;
    });
  return { state: "noRecord", begun: true };
}

async function find(attempt: Attempt, witness?: Witness): Promise<Finding> {
  try {
    await attempt.requireDecided();
    const finding = await procedureOf(attempt).find(attempt, attempt.pending.write, witness);
    if (finding.state === "noRecord" && attempt.progress.accepted) return await rehearse(attempt);
    return finding.state === "done" ? { ...finding, inferred: true } : finding;
  } catch (error) {
    if (error instanceof Pending) return { state: "pending", fault: error.fault };
    if (error instanceof Refusal) return { state: "refused", fault: error.fault };
    if (isRegistryUnavailable(error)) return { state: error.isFinal ? "undetermined" : "unknown", fault: error.fault };
    throw error;
  }
}

/** A refusal stands only once the steps before it have been undone, or are known to stay. */
async function refuse(attempt: Attempt, fault: Fault): Promise<Outcome> {
  try {
    const left = (await procedureOf(attempt).undo?.(attempt, attempt.pending.write)) ?? [];
    if (left.length === 0) return { state: "refused", fault };
    const leftChanged = left.join(" ");
    const message = `${fault.message} An earlier step could not be undone: ${leftChanged} Nothing else changed.`;
    return { state: "refused", fault: { ...fault, id: PARTLY_DONE, message, leftChanged } };
  } catch (error) {
    if (!isRegistryUnavailable(error)) throw error;
    return { state: "unknown", fault: error.fault };
  }
}

async function perform(attempt: Attempt, mayResume = true): Promise<Outcome> {
  try {
    return { state: "done", result: await procedureOf(attempt).make(attempt, attempt.pending.write) };
  } catch (error) {
    if (error instanceof Pending) {
      // A registry can answer "pending" and finish in the same moment.
      const finding = await find(attempt);
      return finding.state === "done" ? finding : { state: "pending", fault: error.fault };
    }
    if (!(error instanceof Refusal) && !isRegistryUnavailable(error)) throw error;
    const { fault } = error;
    // A read that the registry refuses would be refused at every try.
    const isRefusal = error instanceof Refusal || (error.isFinal && !attempt.progressed);
    if (attempt.unanswered || (attempt.progressed && !isRefusal)) return { state: "unknown", fault };
    if (fault.id === TURNED_DOWN) return refuse(attempt, fault);
    // What refused this copy may be an earlier one that landed late, and a registry that failed may still have acted.
    const needsLook = isRefusal ? attempt.pending.sentAt : attempt.mishandled;
    const finding = needsLook ? await find(attempt) : noRecord;
    if (finding.state === "done" || finding.state === "pending") return finding;
    // That copy made one step of several, so the rest are still to do.
    if (isRefusal && finding.state === "noRecord" && finding.begun && mayResume) {
      const resumed = await perform(attempt, false);
      if (resumed.state === "done") return { ...resumed, inferred: true };
      return resumed.state === "notApplied" ? { state: "unknown", fault: resumed.fault } : resumed;
    }
    const isClear = finding.state === "refused" || (finding.state === "noRecord" && (isRefusal || !finding.begun));
    if (!isClear) return { state: "unknown", fault };
    return isRefusal ? refuse(attempt, fault) : { state: "notApplied", fault };
  }
}

/** EPP cannot be asked what became of an id, so doubt is settled by reading the object. */
export function eppWrites(open: () => Promise<Link>): RegistryWrites {
  return {
    remembersDays: TELLS_FOR_DAYS,

    async send(writes, witnessOf) {
      const link = await open();
      const now = await link.context.now();
      let outage: Outcome | undefined;
      return severalAtOnce(writes, link.atOnce, async (pending) => {
        // A registry that is out of reach for one write is not waited for by each of the rest.
        if (outage) return outage;
        const outcome = await perform(new Attempt(link, pending, now, witnessOf([pending])));
        if (outcome.state === "notApplied" && outcome.fault.id === "UNREACHABLE") outage = outcome;
        return outcome;
      });
    },

    async enquire(pending, witness) {
      const link = await open();
      return find(new Attempt(link, pending, await link.context.now(), witness), witness);
    },
  };
}
