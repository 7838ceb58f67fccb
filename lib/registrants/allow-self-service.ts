import { z } from "zod";
import { can } from "@/lib/access/permissions";
import { customerId, findCustomer, lockCustomer } from "@/lib/customers/require-customer";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Role } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";

export const selfServiceInput = z.object({
  customerId,
  allowed: z.boolean(),
  /** The address that the person was shown, and is vouching for. */
  email: z.string().max(2_000).optional(),
});

export async function allowSelfService(
  { db, clock }: Platform,
  actor: Actor,
  { customerId, allowed, email: shown }: z.output<typeof selfServiceInput>,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    const { id, name, email, selfService, mergedIntoId } = await lockCustomer(tx, customerId);
    if (mergedIntoId) throw new Problem(`${name} has been merged into another. Reload the page.`);
    if (allowed && shown !== email) throw new Problem(`The address is now ${email}. Reload the page.`);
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
  });
}

/**
 * Runs an edit or a merge. If a role that cannot change domains thereby opens this customer's domains to an address,
 * which might be its own, self-service waits for somebody who can to allow it again.
 */
export async function guardingSelfService<Result>(
  platform: Platform,
  actor: Actor & { role: Role },
  id: string,
  change: () => Promise<Result>,
): Promise<Result> {
  if (can(actor.role, "domains:write")) return change();
  const before = await findCustomer(platform.db, id);
  const result = await change();
  const after = await findCustomer(platform.db, id);
  const asBefore = before?.selfService && before.email.toLowerCase() === after?.email.toLowerCase();
  if (after?.selfService && !asBefore)
    await allowSelfService(platform, actor, { customerId: after.id, allowed: false });
  return result;
}
