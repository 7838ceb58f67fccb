// The customer that a registrant's request belongs to, and who keeps no way in if nothing comes of it.
import { addCustomer } from "@/lib/accounts/customers/create-customer";
import { lockCustomer } from "@/lib/accounts/customers/require-customer";
import { type Actor, audit, portalActor } from "@/lib/platform/audit";
import type { Customer, Transaction, TransferRequest } from "@/lib/platform/database";
import type { Holder } from "./read-order";

const SELF_SERVICE = "customer.selfService";

/** Named by the proven address, since the name that they typed could be anybody's. */
export function registrantOf({ email }: Pick<TransferRequest, "email">): Actor {
  return { id: null, name: `Registrant ${email}` };
}

/** An imported customer's address may be a reseller's, so it counts only once staff allow self-service. */
export async function findRequester(tx: Transaction, email: string): Promise<string | undefined> {
  const [found] = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM "Customer" WHERE lower(email) = ${email} AND "selfService" AND "mergedIntoId" IS NULL
    ORDER BY "createdAt", id LIMIT 1`;
  return found?.id;
}

/** A request from this address made them, they have had nothing from us, and no member of staff has vouched or refused. */
async function isOnlyAsking(tx: Transaction, { id, mergedIntoId }: Customer, email: string): Promise<boolean> {
  const entries = await tx.auditEntry.findMany({
    where: { subject: `customer:${id}`, event: { in: ["customer.create", "customer.merge", SELF_SERVICE] } },
  });
  const automatic = [registrantOf({ email }).name, portalActor.name];
  const madeByRequest = entries.some(
    ({ event, actorName }) => event === "customer.create" && actorName === automatic[0],
  );
  if (mergedIntoId || !madeByRequest || entries.some(({ actorName }) => !automatic.includes(actorName))) return false;
  const where = { customerId: id };
  return !(await tx.domain.findFirst({ where })) && !(await tx.charge.findFirst({ where }));
}

async function setSignIn(tx: Transaction, { id, name, email }: Customer, allowed: boolean, at: Date): Promise<void> {
  await tx.customer.update({ where: { id }, data: { selfService: allowed } });
  const summary = allowed
    ? `Let ${name} sign in as ${email}, for a new transfer request`
    : `Stopped ${name} signing in as ${email}, as nothing came of their transfer request`;
  await audit(tx, { at, actor: portalActor, event: SELF_SERVICE, subject: `customer:${id}`, summary });
}

/** Somebody who asks again is the customer that they were before. `key` is the draft's. */
export async function findOrAddCustomer(
  tx: Transaction,
  { email, holder, key }: { email: string; holder: Holder; key: string },
  now: Date,
): Promise<string> {
  const known = await findRequester(tx, email);
  const id =
    known ?? (await tx.transferRequest.findFirst({ where: { email }, orderBy: { createdAt: "desc" } }))?.customerId;
  // Under the lock, since their last request may be ending at this moment.
  const customer = id && (await lockCustomer(tx, id));
  if (customer && known && customer.selfService) return customer.id;
  if (customer && customer.email.toLowerCase() === email && (await isOnlyAsking(tx, customer, email))) {
    await setSignIn(tx, customer, true, now);
    return customer.id;
  }
  return (await addCustomer(tx, registrantOf({ email }), { ...holder, key: `transfer ${key}` }, now)).id;
}

/** Call it once a request is stored as declined or settled. */
export async function closeIdleCustomer(tx: Transaction, request: TransferRequest, now: Date): Promise<void> {
  const { customerId, email } = request;
  const customer = await lockCustomer(tx, customerId);
  if (!customer.selfService || !(await isOnlyAsking(tx, customer, email))) return;
  if (await tx.transferRequest.count({ where: { customerId, job: { endedAt: null } } })) return;
  await setSignIn(tx, customer, false, now);
}
