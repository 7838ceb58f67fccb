import { z } from "zod";
import { can } from "@/lib/office/access/permissions";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Customer, Role, Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { customerId, lockCustomer } from "./require-customer";

export const selfServiceInput = z.object({
  customerId,
  allowed: z.boolean(),
  /** The address that the person was shown, and is vouching for. */
  email: z.string().max(2_000).optional(),
});

async function storeSelfService(
  tx: Transaction,
  actor: Actor,
  at: Date,
  customer: Customer,
  allowed: boolean,
): Promise<void> {
  const { id, name, email, selfService } = customer;
  if (selfService === allowed) return;
  await tx.customer.update({ where: { id }, data: { selfService: allowed } });
  if (!allowed) {
    // Or allowing it again would bring them back to life.
    const where = { email: email.toLowerCase() };
    await tx.registrantSession.deleteMany({ where });
    await tx.signInLink.deleteMany({ where });
  }
  const summary = allowed ? `Let ${name} sign in as ${email}` : `Stopped ${name} signing in as ${email}`;
  await audit(tx, { at, actor, event: "customer.selfService", subject: `customer:${id}`, summary });
}

export async function allowSelfService(
  { db, clock }: Platform,
  actor: Actor,
  { customerId, allowed, email: shown }: z.output<typeof selfServiceInput>,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    const customer = await lockCustomer(tx, customerId);
    const { name, email, mergedIntoId } = customer;
    if (mergedIntoId) throw new Problem(`${name} has been merged into another. Reload the page.`);
    if (allowed && shown !== email) throw new Problem(`The address is now ${email}. Reload the page.`);
    await storeSelfService(tx, actor, at, customer, allowed);
  });
}

/**
 * Ends the transaction of an edit or a merge. If a role that cannot change domains has opened the domains of `before`
 * to an address, which might be its own, self-service waits for somebody who can to allow it again.
 */
export async function guardSelfService(
  tx: Transaction,
  actor: Actor & { role?: Role },
  at: Date,
  { before, after }: Record<"before" | "after", Customer>,
): Promise<void> {
  if (!actor.role || can(actor.role, "domains:write")) return;
  const asBefore = before.selfService && before.email.toLowerCase() === after.email.toLowerCase();
  if (!asBefore) await storeSelfService(tx, actor, at, after, false);
}
