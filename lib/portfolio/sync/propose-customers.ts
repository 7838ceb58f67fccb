import { z } from "zod";
import { type Customer, Prisma, type Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { holderName, type Names, soleName } from "@/lib/registry/contacts/holder";
import type { DomainContact } from "@/lib/registry/model";
import { storedDomainContact } from "@/lib/registry/stored";

const PROPOSALS_PER_PAGE = 50;

/** Domains with no customer that share a RegistrantRef or, where they have none, a registrant. */
export interface Proposal {
  key: string;
  reference: string | null;
  /** That of the first domain. */
  registrant: DomainContact;
  /** How many different registrants the domains have. */
  registrants: number;
  domainIds: string[];
  /** The first few, with their macrons. */
  names: string[];
  /** A customer of ours with that reference or, for a proposal without one, that name and email. */
  match: { id: string; name: string; isSameParty: boolean } | null;
}

const registrantKey = Prisma.sql`
  lower(contacts->'registrant'->>'name') || '|' || lower(coalesce(contacts->'registrant'->>'email', ''))
    || coalesce('|' || lower(contacts->'registrant'->>'organisation'), '')`;
const proposalKey = Prisma.sql`md5(coalesce('reference ' || "registrantRef", 'registrant ' || ${registrantKey}))`;
const unassigned = Prisma.sql`
  "customerId" IS NULL AND status IN ('active', 'cancelled') AND contacts->'registrant'->>'name' <> ''`;

const lower = (text: string): string => text.toLowerCase();

export const proposalKeyInput = z.string().regex(/^[0-9a-f]{32}$/, "There is no such proposal.");

/** In order of key, from just after `after`, or only the one with `key`. */
export async function findProposals(
  db: Transaction,
  { after = "", key, limit }: { after?: string; key?: string; limit: number },
): Promise<Proposal[]> {
  const rows = await db.$queryRaw<(Omit<Proposal, "match" | "registrant"> & { registrant: unknown })[]>`
    SELECT key, min("registrantRef") AS reference, count(DISTINCT who)::int AS registrants,
      (array_agg(registrant ORDER BY name))[1] AS registrant, array_agg(id::text) AS "domainIds",
      (array_agg("unicodeName" ORDER BY name))[1:3] AS names
    FROM (SELECT id, name, "unicodeName", "registrantRef", contacts->'registrant' AS registrant,
            ${registrantKey} AS who, ${proposalKey} AS key FROM "Domain" WHERE ${unassigned}) d
    WHERE ${key ? Prisma.sql`key = ${key}` : Prisma.sql`key > ${after}`}
    GROUP BY key ORDER BY key LIMIT ${limit}`;
  const groups = rows.map((row) => ({ ...row, registrant: storedDomainContact.parse(row.registrant) }));

  const references = groups.flatMap(({ reference }) => reference ?? []);
  const emails = groups.flatMap(({ reference, registrant }) => (reference ? [] : registrant.email.toLowerCase()));
  // A customer that was merged away keeps its reference, which then stands for the survivor.
  const customers = await db.$queryRaw<Pick<Customer, "id" | "reference" | "name" | "organisation" | "email">[]>`
    SELECT coalesce("mergedIntoId", id) AS id, reference, name, organisation, lower(email) AS email FROM "Customer"
    WHERE reference = ANY(${references}::text[]) OR lower(reference) = ANY(${references.map(lower)}::text[])
      OR lower(email) = ANY(${emails}::text[]) ORDER BY "createdAt" DESC`;
  const byReference = new Map(customers.map((customer) => [customer.reference, customer]));
  const byAnyCase = new Map(customers.map((customer) => [lower(customer.reference), customer]));
  const partyOf = (names: Names, email: string): string => `${holderName(names)}|${email}`.toLowerCase();
  const byParty = new Map(customers.map((customer) => [partyOf(customer, customer.email), customer]));

  return groups.map((group) => {
    const { registrant } = group;
    const email = registrant.email.toLowerCase();
    // A customer may have been added under just one of the two names.
    const spellings = [registrant, { name: soleName(registrant) }, { name: registrant.name }];
    const found = group.reference
      ? (byReference.get(group.reference) ?? byAnyCase.get(lower(group.reference)))
      : spellings.map((names) => byParty.get(partyOf(names, email))).find(Boolean);
    const isNamed =
      found && [found.name, soleName(found)].some((name) => name.toLowerCase() === registrant.name.toLowerCase());
    // A transfer keeps the old registrar's reference, which can be another customer's with us.
    const isSameParty = isNamed || (email !== "" && found?.email === email);
    return { ...group, match: found ? { id: found.id, name: holderName(found), isSameParty } : null };
  });
}

export async function countProposals({ db }: Platform): Promise<{ proposals: number; domains: number }> {
  const [counts] = await db.$queryRaw<{ proposals: number; domains: number }[]>`
    SELECT count(DISTINCT ${proposalKey})::int AS proposals, count(*)::int AS domains FROM "Domain" WHERE ${unassigned}`;
  return counts ?? { proposals: 0, domains: 0 };
}

export async function listProposals(
  { db }: Platform,
  after: unknown,
): Promise<{ rows: Proposal[]; next: string | undefined }> {
  const found = await findProposals(db, {
    after: proposalKeyInput.safeParse(after).data,
    limit: PROPOSALS_PER_PAGE + 1,
  });
  const rows = found.slice(0, PROPOSALS_PER_PAGE);
  return { rows, next: found.length > rows.length ? rows.at(-1)?.key : undefined };
}
