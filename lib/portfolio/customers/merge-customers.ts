import { z } from "zod";
import { guardSelfService } from "@/lib/accounts/customers/allow-self-service";
import { customerSearchText } from "@/lib/accounts/customers/customer-search-text";
import { heldDomains } from "@/lib/accounts/customers/list-customers";
import { customerId, lockCustomer } from "@/lib/accounts/customers/require-customer";
import { can } from "@/lib/office/access/permissions";
import { type Actor, audit } from "@/lib/platform/audit";
import { type Change, changeOf } from "@/lib/platform/change";
import type { Role, Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import { formatCents } from "@/lib/platform/money";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { listMergeEffects } from "./merge-effects";
import { markReferenceDue } from "./send-references";

export const mergeInput = z
  .object({
    fromId: customerId,
    intoId: customerId,
    /** What the preview said. If a merge would now do anything else, nothing is merged. */
    shownEffects: z.array(z.string().max(2_000)).max(10).optional(),
  })
  .refine(({ fromId, intoId }) => fromId.toLowerCase() !== intoId.toLowerCase(), "Choose two different customers.");

/** All that a customer has, and so all that a merge would move. */
export interface Holdings {
  domains: number;
  /** Transferred out or released. */
  formerDomains: number;
  handles: number;
  notes: number;
  charges: number;
  /** With GST, less credits. */
  chargedCents: number;
}

export async function holdingsOf(db: Transaction, id: string): Promise<Holdings> {
  const where = { customerId: id };
  const domains = await db.domain.count({ where: { ...where, ...heldDomains } });
  const { _count, _sum } = await db.charge.aggregate({ where, _count: true, _sum: { netCents: true, gstCents: true } });
  return {
    domains,
    formerDomains: (await db.domain.count({ where })) - domains,
    handles: await db.handle.count({ where }),
    notes: await db.customerNote.count({ where }),
    charges: _count,
    chargedCents: (_sum.netCents ?? 0) + (_sum.gstCents ?? 0),
  };
}

/** The merged customer's row stays, so that its id and its reference still lead to the survivor. */
export async function mergeCustomers(
  { db, clock }: Platform,
  actor: Actor & { role?: Role },
  input: z.output<typeof mergeInput>,
): Promise<{ id: string }> {
  const at = await clock.now();
  return db.$transaction(async (tx) => {
    await lock(tx, "customer merges");
    // Domains before customers, the order in which a write that is being recorded takes them.
    await tx.$executeRaw`SELECT FROM "Domain" WHERE "customerId" = ${input.fromId}::uuid ORDER BY name FOR NO KEY UPDATE`;
    const from = await lockCustomer(tx, input.fromId);
    const into = await lockCustomer(tx, input.intoId);
    if (from.mergedIntoId === into.id) return { id: into.id };
    const gone = [from, into].find(({ mergedIntoId }) => mergedIntoId);
    if (gone) throw new Problem(`${gone.name} has just been merged into another customer. Reload the page.`);
    if (input.shownEffects) {
      const mayVouch = !actor.role || can(actor.role, "domains:write");
      const effects = await listMergeEffects({ db: tx, clock }, from.id, into.id, mayVouch);
      if (effects.join() !== input.shownEffects.join()) {
        throw new Problem(["One of them has changed, so nothing was merged. Reload the page.", ...effects].join(" "));
      }
    }

    const moved = await holdingsOf(tx, from.id);
    const kept = await holdingsOf(tx, into.id);
    await markReferenceDue(tx, from.id);
    const move = { where: { customerId: from.id }, data: { customerId: into.id } };
    await tx.domain.updateMany(move);
    await tx.handle.updateMany(move);
    await tx.customerNote.updateMany(move);
    await tx.charge.updateMany(move);
    await tx.invoice.updateMany(move);
    await tx.customer.updateMany({
      where: { OR: [{ id: from.id }, { mergedIntoId: from.id }] },
      data: { mergedIntoId: into.id },
    });
    await tx.customer.update({ where: { id: into.id }, data: { searchText: await customerSearchText(tx, into) } });

    const grown = (field: string, of: keyof Holdings, spell: (amount: number) => string = String): Change[] =>
      changeOf(field, spell(kept[of]), spell(kept[of] + moved[of]));
    await audit(tx, {
      at,
      actor,
      event: "customer.merge",
      subject: `customer:${into.id}`,
      summary: `Merged ${from.name} (${from.reference}) into ${into.name} (${into.reference})`,
      changes: [
        ...grown("Domains", "domains"),
        ...grown("Handles", "handles"),
        ...grown("Notes", "notes"),
        ...grown("Charged", "chargedCents", formatCents),
      ],
    });
    await guardSelfService(tx, actor, at, { before: from, after: into });
    return { id: into.id };
  });
}
