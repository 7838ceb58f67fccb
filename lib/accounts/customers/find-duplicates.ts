import { type Customer, Prisma, toJson } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { contactOf } from "./require-customer";
import { type CustomerSummary, summariseCustomer } from "./search-customers";

export type Likeness = "name" | "similarName" | "email" | "phone";

export interface Duplicate extends CustomerSummary {
  shares: Likeness[];
}

/** Those who may be the same customer, likeliest first. */
export async function findDuplicates({ db }: Platform, customer: Customer): Promise<Duplicate[]> {
  const { id, name, email } = customer;
  // One record's organisation is often another's name.
  const anyName = (test: Prisma.Sql): Prisma.Sql => {
    const tests = [name, ...(customer.organisation ? [customer.organisation] : [])].map(
      (ours) =>
        Prisma.sql`name_key(name) ${test} name_key(${ours}) OR name_key(organisation) ${test} name_key(${ours})`,
    );
    return Prisma.join(tests, " OR ");
  };
  const [same, similar] = [anyName(Prisma.sql`=`), anyName(Prisma.sql`%`)];
  const phone = contactOf(customer).phone;
  const number = phone.localNumber ? JSON.stringify(toJson(phone)) : null;
  const [, rows] = await db.$transaction([
    db.$executeRaw`SET LOCAL pg_trgm.similarity_threshold = 0.75`,
    db.$queryRaw<(Customer & { shares: Likeness[] })[]>`
      SELECT * FROM (
        SELECT *, array_remove(ARRAY[
          CASE WHEN ${same} THEN 'name' WHEN ${similar} THEN 'similarName' END,
          CASE WHEN lower(email) = lower(${email || null}) THEN 'email' END,
          CASE WHEN phone = ${number}::jsonb THEN 'phone' END], NULL) AS shares
        FROM "Customer"
        WHERE id <> ${id}::uuid AND "mergedIntoId" IS NULL
          AND (${similar} OR lower(email) = lower(${email || null}) OR phone = ${number}::jsonb)
      ) alike ORDER BY cardinality(shares) DESC, 'name' = ANY(shares) DESC, "searchText" LIMIT 5`,
  ]);
  return rows.map((row) => ({ ...summariseCustomer(row), shares: row.shares }));
}

export interface DuplicatePair {
  /** The older of the two. */
  first: CustomerSummary;
  second: Duplicate;
}

const MAX_PAIRS = 100;

/** Customers who share a name or an email address with an older one, likeliest first. */
export async function listDuplicates({ db }: Platform): Promise<{ pairs: DuplicatePair[]; total: number }> {
  const rows = await db.$queryRaw<{ firstId: string; id: string; shares: Likeness[]; total: number }[]>`
    WITH live AS MATERIALIZED (
      SELECT id, "createdAt", name_key(name) AS name, name_key(organisation) AS organisation,
        nullif(lower(email), '') AS email
      FROM "Customer" WHERE "mergedIntoId" IS NULL),
    alike AS (
      SELECT id, 'name' AS likeness, first_value(id) OVER (PARTITION BY name ORDER BY "createdAt", id) AS "firstId"
      FROM (SELECT id, "createdAt", name FROM live UNION ALL
        SELECT id, "createdAt", organisation FROM live WHERE organisation IS DISTINCT FROM name) names
      WHERE name IS NOT NULL
      UNION ALL
      SELECT id, 'email', first_value(id) OVER (PARTITION BY email ORDER BY "createdAt", id)
      FROM live WHERE email IS NOT NULL)
    SELECT "firstId", id, array_agg(DISTINCT likeness ORDER BY likeness DESC) AS shares, (count(*) OVER ())::int AS total
    FROM alike WHERE id <> "firstId" GROUP BY "firstId", id
    ORDER BY count(*) DESC, "firstId", id LIMIT ${MAX_PAIRS}`;
  const ids = rows.flatMap(({ firstId, id }) => [firstId, id]);
  const customers = await db.customer.findMany({ where: { id: { in: ids } } });
  const byId = new Map(customers.map((customer) => [customer.id, summariseCustomer(customer)]));
  const pairs = rows.flatMap(({ firstId, id, shares }) => {
    const [first, second] = [byId.get(firstId), byId.get(id)];
    return first && second ? [{ first, second: { ...second, shares } }] : [];
  });
  return { pairs, total: rows[0]?.total ?? 0 };
}
