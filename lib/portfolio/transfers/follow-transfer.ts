// A transfer that waits is settled from what the registry holds now, never from a message, which may be an old one.
import { audit } from "@/lib/platform/audit";
import { addDays } from "@/lib/platform/calendar";
import type { Transaction, WaitingTransfer } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import { cacheDomains, markGone } from "@/lib/portfolio/domains/cache-domains";
import type { DomainRecord, Transfer } from "@/lib/registry/model";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import type { Draft } from "@/lib/registry/operations/journal";
import { recordArrival } from "./record-arrival";

/** How long past its deadline a request may go unheard of before it counts as rejected. */
const SILENT_DAYS = 3;

interface TransferSighting {
  connectionId: string;
  /** Our id at the registry. */
  registrarId: string;
  name: string;
  /** Real time. */
  askedAt: Date;
  /** Its latest transfer, read before `record`. */
  transfer: Transfer | undefined;
  /** The domain, if it is ours. */
  record: DomainRecord | undefined;
}

type Ending = Exclude<Transfer["state"], "waiting">;

/** The name's waiting transfer. Whoever settles one holds this lock, so it is settled once. */
export async function lockWaiting(tx: Transaction, name: string): Promise<WaitingTransfer | null> {
  await tx.$executeRaw`SELECT FROM "Domain" WHERE name = ${name} FOR NO KEY UPDATE`;
  await lock(tx, "waiting transfer", name);
  return tx.waitingTransfer.findFirst({ where: { name, state: "waiting" }, orderBy: { id: "desc" } });
}

/** Ends a wait, and with it whatever was waiting for the answer. */
export async function endWait(
  { tx, now, actor }: Draft,
  waiting: WaitingTransfer,
  state: Ending,
  at = now,
): Promise<void> {
  const { id, name, operationId } = waiting;
  await tx.waitingTransfer.update({ where: { id }, data: { state, decidedAt: at } });
  if (!operationId) {
    await tx.message.updateMany({
      where: { kind: "transferAsked", domainNames: { has: name }, handledAt: null },
      data: { handledAt: now, handledBy: actor.name },
    });
    return;
  }
  const message = `The transfer was ${state}, and nothing was charged.`;
  const { key } = await tx.operation.findUniqueOrThrow({ where: { id: operationId }, select: { key: true } });
  const jobId = /^bulk (\S+) /.exec(key)?.[1];
  if (!jobId) return;
  await tx.bulkRow.updateMany({
    where: { jobId, name, operationId },
    data: state === "approved" ? { state: "done", message: null, sealedCode: null } : { state: "failed", message },
  });
}

async function followOurs(
  draft: Draft,
  waiting: WaitingTransfer,
  operationId: string,
  sighting: TransferSighting,
): Promise<void> {
  const { tx, now, actor } = draft;
  const { connectionId, registrarId, name, record, askedAt } = sighting;
  const transfer = sighting.transfer?.direction === "in" ? sighting.transfer : undefined;
  if (record) {
    const approved = transfer?.state === "approved" ? transfer : undefined;
    const at = approved ? new Date(approved.decidedAt) : now;
    const expiresAt = approved?.expiresAt ? new Date(approved.expiresAt) : record.expiresAt;
    await endWait(draft, waiting, "approved", at);
    await cacheDomains(tx, connectionId, [record], { askedAt });
    const operation = await tx.operation.findUniqueOrThrow({ where: { id: operationId } });
    return recordArrival(draft, operation, { name, registrarId, at, expiresAt });
  }
  const silent = transfer?.state !== "waiting" && now > addDays(waiting.decidedAt, SILENT_DAYS);
  const state =
    transfer?.state === "withdrawn" || transfer?.state === "rejected" ? transfer.state : silent && "rejected";
  if (state) {
    await endWait(draft, waiting, state);
    const summary = `Our request for ${unicodeOf(name)} was ${state}, and nothing was charged`;
    await audit(tx, { at: now, actor, event: "domain.transferEnded", subject: `domain:${name}`, summary, operationId });
  } else {
    const decidedAt = transfer?.state === "waiting" ? transfer.decidedAt : undefined;
    await tx.waitingTransfer.update({ where: { id: waiting.id }, data: { observedAt: askedAt, decidedAt } });
  }
}

async function followTheirs(draft: Draft, waiting: WaitingTransfer | null, sighting: TransferSighting): Promise<void> {
  const { tx, now, actor } = draft;
  const { connectionId, name, record, askedAt } = sighting;
  const transfer = sighting.transfer?.direction === "out" ? sighting.transfer : undefined;
  const note = (event: string, summary: string): Promise<void> =>
    audit(tx, { at: now, actor, event, subject: `domain:${name}`, summary });
  // Whatever we have done to it since, such as answering, is newer than this.
  if (await tx.domain.count({ where: { name, observedAt: { gt: askedAt } } })) return;
  if (record && (await tx.domain.count({ where: { name } })))
    await cacheDomains(tx, connectionId, [record], { askedAt });

  if (record?.transferWaiting) {
    const told = transfer?.state === "waiting" ? transfer : undefined;
    const { otherRegistrar = "Another registrar", requestedAt = now, decidedAt = now } = told ?? {};
    const data = { observedAt: askedAt, ...(told && { otherRegistrar, requestedAt, decidedAt }) };
    if (waiting) return void (await tx.waitingTransfer.update({ where: { id: waiting.id }, data }));
    await tx.waitingTransfer.create({ data: { ...data, connectionId, name, otherRegistrar, requestedAt, decidedAt } });
    const until = told ? `, and we have until ${spellDateAndTime(new Date(told.decidedAt))} to answer` : "";
    await note("domain.transferAsked", `${describeRegistrar(otherRegistrar)} asked for ${unicodeOf(name)}${until}`);
  } else if (waiting && record) {
    const state = transfer?.state === "rejected" ? "rejected" : "withdrawn";
    await endWait(draft, waiting, state);
    await note("domain.transferEnded", `The request for ${unicodeOf(name)} was ${state}, so it stays with us`);
  } else if (!record && (waiting || transfer?.state === "approved")) {
    if (waiting) await endWait(draft, waiting, "approved");
    if (await markGone(tx, name, "transferredOut", { observedAt: askedAt })) {
      await note("registry.transferredAway", `${unicodeOf(name)} was transferred away`);
    }
  }
}

/** A registry knows another registrar only by its id. */
export function describeRegistrar(idOrName: string): string {
  return idOrName.includes(" ") ? idOrName : `Registrar ${idOrName}`;
}

/** Brings a name's waiting transfer, in either direction, up to what the registry has just said. Safe to repeat. */
export async function followTransfer(draft: Draft, sighting: TransferSighting): Promise<void> {
  const waiting = await lockWaiting(draft.tx, sighting.name);
  if (waiting && waiting.observedAt > sighting.askedAt) return;
  if (waiting?.operationId) {
    await followOurs(draft, waiting, waiting.operationId, sighting);
  } else await followTheirs(draft, waiting, sighting);
}
