import { severalAtOnce } from "@/lib/registry/batches";
import { Refusal } from "@/lib/registry/epp/faults";
import type { Link } from "@/lib/registry/epp/link";
import { isRegistryUnavailable, type RegistryWrites } from "@/lib/registry/registry";
import type { Finding, Outcome, Witness, Write } from "@/lib/registry/writes";
import { Attempt, noRecord, type Procedure } from "./attempt";
import { cancelDomain, restoreDomain } from "./cancel-domain";
import { createDomain } from "./create-domain";
import { createHandle, deleteHandle, updateHandle } from "./handles";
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
  updateRegistrar: {
    make: () =>
      Promise.reject(new Refusal({ id: "NOT_OFFERED", message: "This registry's own portal holds our account." })),
    find: () => Promise.resolve(noRecord),
  },
};

function procedureOf({ pending }: Attempt): Procedure<Write["type"]> {
  return procedures[pending.write.type] as Procedure<Write["type"]>;
}

async function find(attempt: Attempt, witness?: Witness): Promise<Finding> {
  try {
    const finding = await procedureOf(attempt).find(attempt, attempt.pending.write, witness);
    return finding.state === "done" ? { ...finding, inferred: true } : finding;
  } catch (error) {
    if (error instanceof Refusal) return { state: "refused", fault: error.fault };
    if (isRegistryUnavailable(error)) return { state: "unknown", fault: error.fault };
    throw error;
  }
}

async function perform(attempt: Attempt, mayResume = true): Promise<Outcome> {
  try {
    return { state: "done", result: await procedureOf(attempt).make(attempt, attempt.pending.write) };
  } catch (error) {
    if (!(error instanceof Refusal) && !isRegistryUnavailable(error)) throw error;
    const { fault } = error;
    const isRefusal = error instanceof Refusal;
    if (attempt.unanswered || (attempt.progressed && !isRefusal)) return { state: "unknown", fault };
    // What refused this copy may be an earlier one that landed late, and a registry that failed may still have acted.
    const needsLook = isRefusal ? attempt.pending.sentAt : attempt.mishandled;
    const finding = needsLook ? await find(attempt) : noRecord;
    if (finding.state === "done") return finding;
    // That copy made one step of several, so the rest are still to do.
    if (isRefusal && finding.state === "noRecord" && finding.begun && mayResume) {
      const resumed = await perform(attempt, false);
      if (resumed.state === "done") return { ...resumed, inferred: true };
      return resumed.state === "notApplied" ? { state: "unknown", fault: resumed.fault } : resumed;
    }
    const isClear = finding.state === "refused" || (finding.state === "noRecord" && (isRefusal || !finding.begun));
    if (!isClear) return { state: "unknown", fault };
    return { state: isRefusal ? "refused" : "notApplied", fault };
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
      return find(new Attempt(link, pending, await link.context.now()), witness);
    },
  };
}
