import { randomUUID } from "node:crypto";
import { z } from "zod";
import { unusedReferences } from "@/lib/accounts/customers/new-references";
import { type Actor, audit, type AuditEvent } from "@/lib/platform/audit";
import { toJson, type Transaction } from "@/lib/platform/database";
import { inBatches } from "@/lib/platform/lists";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { searchText } from "@/lib/platform/search-text";
import { findProposals, type Proposal, proposalKeyInput } from "./propose-customers";

const PROPOSALS_PER_TRANSACTION = 2_000;

interface Accepted {
  customers: number;
  domains: number;
  /** Proposals whose reference is that of a customer who seems to be someone else. */
  left: number;
}

export const acceptInput = z.object({
  key: proposalKeyInput,
  /** Makes a customer with a reference of its own, though the proposal matches one. */
  asNew: z.boolean().default(false),
});

export async function acceptProposal(
  { db, clock }: Platform,
  actor: Actor,
  { key, asNew }: z.output<typeof acceptInput>,
): Promise<Accepted> {
  const at = await clock.now();
  return db.$transaction(async (tx) => {
    await lock(tx, "customer references");
    const found = await findProposals(tx, { key, limit: 1 });
    const chosen = found.map((each) => (asNew && each.match ? { ...each, reference: null, match: null } : each));
    return { ...(await accept(tx, actor, at, chosen)), left: 0 };
  });
}

/** Commits as it goes, so if it is cut off, doing it again carries on. */
export async function acceptAllProposals({ db, clock }: Platform, actor: Actor): Promise<Accepted> {
  const at = await clock.now();
  const total: Accepted = { customers: 0, domains: 0, left: 0 };
  for (let after: string | undefined = ""; after !== undefined;) {
    const from: string = after;
    after = await db.$transaction(async (tx) => {
      await lock(tx, "customer references");
      const found = await findProposals(tx, { after: from, limit: PROPOSALS_PER_TRANSACTION });
      // Of two new references that differ only in case, the second is left, and will then match the first.
      const firstWith = (reference: string): Proposal | undefined =>
        found.find((other) => other.reference?.toLowerCase() === reference.toLowerCase());
      const clear = found.filter((each) =>
        each.match ? each.match.isSameParty : !each.reference || firstWith(each.reference) === each,
      );
      const { customers, domains } = await accept(tx, actor, at, clear);
      total.customers += customers;
      total.domains += domains;
      total.left += found.length - clear.length;
      return found.at(-1)?.key;
    });
  }
  return total;
}

async function accept(tx: Transaction, actor: Actor, at: Date, proposals: Proposal[]): Promise<Omit<Accepted, "left">> {
  const chosen = proposals.map((proposal) => ({ ...proposal, customerId: proposal.match?.id ?? randomUUID() }));
  const unmatched = chosen.filter(({ match }) => !match);
  const given = unmatched.map(({ reference }) => reference);
  const spare = await unusedReferences(tx, given.filter((reference) => !reference).length, given);
  const customers = unmatched.map(({ customerId, reference: own, registrant }) => {
    const { name, organisation, email, phone, address } = registrant;
    const reference = own ?? (spare.pop() as string);
    return {
      id: customerId,
      reference,
      name,
      organisation,
      email,
      phone: toJson(phone ?? { countryCode: "", areaCode: "", localNumber: "" }),
      address: toJson(address ?? { line1: "", city: "", country: "" }),
      searchText: searchText(name, organisation, email, reference),
      createdAt: at,
    };
  });
  await tx.customer.createMany({ data: customers });

  const pairs = chosen.flatMap(({ domainIds, customerId }) => domainIds.map((id) => ({ id, customerId })));
  const assigned = await tx.$queryRaw<{ name: string; unicodeName: string; customerId: string }[]>`
    WITH assigned AS (
      UPDATE "Domain" d SET "customerId" = p."customerId"
      FROM jsonb_to_recordset(${JSON.stringify(pairs)}::jsonb) AS p (id uuid, "customerId" uuid)
      WHERE d.id = p.id AND d."customerId" IS NULL
      RETURNING d.name, d."unicodeName", d."customerId", d."connectionId", d.contacts->'registrant'->>'handleId' AS handle
    ), handles AS (
      UPDATE "Handle" h SET "customerId" = a."customerId" FROM assigned a
      WHERE h."connectionId" = a."connectionId" AND h."handleId" = a.handle AND h."customerId" IS NULL
    ) SELECT name, "unicodeName", "customerId" FROM assigned`;

  const names = new Map(chosen.map(({ customerId, match, registrant }) => [customerId, (match ?? registrant).name]));
  const events: AuditEvent[] = [
    ...customers.map(({ id, name }) => ({
      at,
      actor,
      event: "customer.create",
      subject: `customer:${id}`,
      summary: `Added the customer ${name}, as a sync proposed`,
    })),
    ...assigned.map(({ name, unicodeName, customerId }) => ({
      at,
      actor,
      event: "domain.assign",
      subject: `domain:${name}`,
      summary: `Gave ${unicodeName} to ${names.get(customerId)}`,
      changes: [{ field: "Customer", before: null, after: names.get(customerId) ?? null }],
    })),
  ];
  for (const some of inBatches(events, 1_000)) await audit(tx, ...some);
  return { customers: customers.length, domains: assigned.length };
}
