import { randomUUID } from "node:crypto";
import { DAY_MS } from "@/lib/platform/calendar";
import type { ApiWrite } from "@/lib/platform/database";
import { exclusively } from "@/lib/platform/exclusively";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { refuseIfHeld } from "@/lib/platform/restore-hold";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Caller } from "./admit-caller";
import type { Route } from "./route";

const KEPT_DAYS = 30;

type Written = Pick<ApiWrite, "operationId" | "answer"> & { repeated: boolean };

export function keyReused(): Problem {
  return new Problem("This Idempotency-Key has been used for another request. Give each write its own.", {
    code: "key-reused",
  });
}

/** The key that the use case gets, as if from a form. A request with no header is a new one each time. */
export function keyOf({ headers }: Request, caller: Caller): string {
  const given = headers.get("idempotency-key") ?? randomUUID();
  if (!/^[\x20-\x7e]{1,255}$/.test(given)) {
    throw new Problem("An Idempotency-Key has 1 to 255 printable ASCII characters.", { code: "invalid" });
  }
  return `api:${caller.fingerprint(given)}`;
}

interface Write {
  route: Route;
  key: string;
  /** The path's parameters and the body. */
  input: object;
  work: (portal: Portal, caller: Caller) => Promise<unknown>;
}

async function perform(portal: Portal, caller: Caller, { route, key, input, work }: Write): Promise<Written> {
  const { db, clock } = portal;
  const requestHash = caller.fingerprint(JSON.stringify([route.name, input]));
  const earlier = await db.apiWrite.findUnique({ where: { key } });
  if (earlier) {
    if (earlier.requestHash !== requestHash) throw keyReused();
    if (earlier.operationId ?? earlier.answer) return { ...earlier, repeated: true };
    // Its process died. A write to a registry is in the journal if it got that far, and any other is safe to run again.
    const queued = await db.operation.findUnique({ where: { key }, select: { id: true } });
    if (queued) return { operationId: queued.id, answer: null, repeated: true };
  }
  // A restore forgets keys, so this may be the retry of a write that was done.
  await refuseIfHeld(db, "the API takes no writes. Send this again later, with the same Idempotency-Key");
  if (!earlier) await db.apiWrite.create({ data: { key, requestHash, tokenId: caller.id, createdAt: clock.real() } });

  const result = await work(portal, caller).catch(async (error: unknown) => {
    const nothingDone = !earlier && error instanceof Problem;
    if (nothingDone) await db.apiWrite.delete({ where: { key } });
    throw error;
  });
  const data =
    route.answer === "Operation"
      ? { operationId: (result as OperationView).id, answer: null }
      : { operationId: null, answer: JSON.stringify(result) };
  await db.apiWrite.update({ where: { key }, data });
  return { ...data, repeated: false };
}

/** Does a write, or finds what its key has already done. A repeat that comes meanwhile, to any process, waits. */
export async function writeOnce(portal: Portal, caller: Caller, write: Write): Promise<Written> {
  let written!: Written;
  await exclusively(portal, write.key, "wait", async () => {
    written = await perform(portal, caller, write);
  });
  return written;
}

/** The journal keeps its keys for good, so even after this a write to a registry is not made twice. */
export async function forgetOldWrites({ db, clock }: Platform): Promise<void> {
  await db.apiWrite.deleteMany({ where: { createdAt: { lt: new Date(clock.real().getTime() - KEPT_DAYS * DAY_MS) } } });
}
