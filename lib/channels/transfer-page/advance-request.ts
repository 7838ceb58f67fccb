import { readPublicSite } from "@/lib/office/public-site/read-public-site";
import {
  type Job,
  type Operation,
  type Transaction,
  type TransferItem,
  type TransferRequest,
} from "@/lib/platform/database";
import { type JobKind, lockJob, noInputOrResult, noteProgress } from "@/lib/platform/jobs/job";
import { endJob } from "@/lib/platform/jobs/run-job";
import { Problem } from "@/lib/platform/problem";
import { HELD, restoreHold } from "@/lib/platform/restore-hold";
import { awaitsReadBack } from "@/lib/portfolio/domains/read-back";
import { explainWrongCode } from "@/lib/portfolio/transfers/transfer-code";
import { requireName } from "@/lib/registry/names/require-name";
import { type Draft, openStates } from "@/lib/registry/operations/journal";
import type { Portal } from "@/lib/registry/operations/portal";
import { addStep } from "@/lib/registry/operations/queue";
import { storedFault } from "@/lib/registry/stored";
import { closeIdleCustomer, registrantOf } from "./request-customer";
import { readWaits } from "./request-status";
import { requestSteps } from "./request-steps";
import { tellAsked, tellResult, type WholeRequest } from "./tell-registrant";

/** Faults whose words are a member of staff's own. */
const staffFaults = ["WITHDRAWN", "MARKED_NOT_DONE"];

const endings = {
  rejected: "Your present provider rejected the transfer. Ask them why, then try again.",
  withdrawn: "We withdrew this transfer. Write to us to find out why.",
};

const JUST_ASKED_MS = 600_000;

/** It never talks to a registry: its writes go through the journal, in each connection's lane. */
export const requestKind: JobKind<object, object, Portal> = {
  name: "transfer requests",
  ...noInputOrResult,

  async step(portal, { id }) {
    if (await restoreHold(portal.db)) return { heldUp: HELD };
    await advanceRequest(portal, id);
    return "later";
  },

  due: async ({ db, clock }) => db.$queryRaw`
    SELECT DISTINCT j.id, j.title FROM "Job" j
    JOIN "TransferItem" i ON i."requestId" = j.id LEFT JOIN "Operation" o ON o.id = i."awaitingId"
    WHERE j.kind = 'transfer requests' AND j.state = 'running'
      AND i.step <> 'finished' AND (o.id IS NULL OR o.state IN ('done', 'refused'))
      -- One that has begun to wait for another registrar is looked at only at first, to tell the registrant so.
      AND (NOT EXISTS (SELECT FROM "WaitingTransfer" w WHERE w."operationId" = o.id AND w.state = 'waiting')
        OR o."settledAt" > ${new Date((await clock.now()).getTime() - JUST_ASKED_MS)})`,
};

export async function lockRequest(tx: Transaction, id: string): Promise<(WholeRequest & { job: Job }) | null> {
  await lockJob(tx, id);
  return tx.transferRequest.findUnique({ where: { id }, include: { job: true, items: { orderBy: { name: "asc" } } } });
}

async function explainRefusal(tx: Transaction, name: string, operation: Operation): Promise<string> {
  const fault = storedFault.parse(operation.fault);
  if (fault.cause === "wrongCode") return explainWrongCode((await requireName(tx, name)).policy);
  if (fault.cause === "feeChanged") return "It has a price of its own. Write to us, and we will move it for you.";
  return staffFaults.includes(fault.id) ? "We stopped this transfer. Write to us to find out why." : fault.message;
}

/** Takes a domain as far as it can go without the registry. */
async function advanceItem(draft: Draft, request: TransferRequest, item: TransferItem): Promise<void> {
  const { tx } = draft;
  while (item.step !== "finished") {
    const step = requestSteps[item.step];
    const isTransfer = item.step === "transfer";
    const key = `transfer:${item.id}:${item.step}`;
    const operation = await tx.operation.findUnique({ where: { key } });
    let reason: string | undefined;

    if (operation && openStates.includes(operation.state)) return;
    const wait =
      isTransfer && operation && (await tx.waitingTransfer.findUnique({ where: { operationId: operation.id } }));
    if (wait && wait.state === "waiting") return;
    if (wait && (wait.state === "rejected" || wait.state === "withdrawn")) {
      reason = endings[wait.state];
    } else if (operation?.state === "done") {
      if (isTransfer) item.movedAt = wait ? wait.decidedAt : operation.settledAt;
      const done = step.done?.(operation, item);
      if (done) item.done.push(done);
    } else if (operation) {
      reason = isTransfer ? await explainRefusal(tx, item.name, operation) : "";
    } else {
      // Only the read that follows a transfer tells a stand-in contact from one whose privacy should change.
      if (item.step === "holder" && item.operationId && (await awaitsReadBack(tx, item.operationId))) return;
      try {
        const planned = await step.plan(draft, request, item);
        if (planned) {
          item.awaitingId = (await addStep(draft, planned, { key, requestHash: "" })).id;
          if (isTransfer) item.operationId = item.awaitingId;
          return;
        }
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        reason = error.message;
      }
    }

    if (reason !== undefined && isTransfer) item.failure = reason || step.notDone;
    else if (reason !== undefined) item.notDone.push(`${step.notDone} ${reason}`.trim());
    item.step = item.failure ? "finished" : step.next;
    item.awaitingId = null;
  }
}

/**
 * Notes what the journal has settled, queues what follows, and at the end queues the mail, all in one transaction.
 * It is safe to run at any time. It gives the domains that are not finished.
 */
export async function advanceRequest(portal: Portal, id: string, triedAtOnce = false): Promise<TransferItem[]> {
  const [now, site] = await Promise.all([portal.clock.now(), readPublicSite(portal)]);
  return portal.db.$transaction(async (tx) => {
    const request = await lockRequest(tx, id);
    if (request?.job.state !== "running") return [];
    const draft: Draft = { platform: portal, tx, actor: registrantOf(request), now, background: false, triedAtOnce };
    for (const item of request.items.filter(({ step }) => step !== "finished")) {
      await advanceItem(draft, request, item);
      await tx.transferItem.update({ where: { id: item.id }, data: { ...item, sealedCode: null } });
    }
    const open = request.items.filter(({ step }) => step !== "finished");
    const done = request.items.length - open.length;
    if (done !== request.job.done) await noteProgress(tx, id, { done });
    const waits = await readWaits(tx, open);
    if (open.length > 0 && waits.size === open.length) await tellAsked({ platform: portal, tx, site }, request, waits);
    if (open.length === 0) {
      await endJob(tx, requestKind, id, "done", now);
      if (request.items.every(({ failure }) => failure)) await closeIdleCustomer(tx, request, now);
      await tellResult({ platform: portal, tx, site }, request);
    }
    return open;
  });
}
