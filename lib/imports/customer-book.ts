import { randomUUID } from "node:crypto";
import { unusedReferences } from "@/lib/customers/new-references";
import { nameCell } from "@/lib/files/read-records";
import type { Draft } from "@/lib/operations/journal";
import { audit } from "@/lib/platform/audit";
import { type Import, Prisma, type Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { searchText } from "@/lib/platform/search-text";
import { spellList } from "@/lib/platform/spell-count";
import type { Contact } from "@/lib/registry/model";
import { type ImportLayout, layoutOf } from "./fields";
import type { Verdict } from "./outcomes";
import { type CustomerDetails, type GivenRow, type Identity, readDetails, readIdentity } from "./read-customer";

export interface KnownCustomer {
  id: string;
  reference: string;
  name: string;
  email: string;
}

/** `answersTo` is a reference of its own, or of a customer that was merged into it. */
type Entry = KnownCustomer & { answersTo: string };

export interface Match {
  customer: KnownCustomer;
  verdict: Omit<Verdict, "outcome">;
}

const lower = (text: string | undefined): string => text?.toLowerCase() ?? "";

/** The customers that a batch of rows names. In a preview it also knows those that earlier rows would add. */
export class CustomerBook {
  readonly #added: (KnownCustomer & CustomerDetails)[] = [];
  readonly #layout: ImportLayout;

  private constructor(
    private readonly job: Import,
    private readonly entries: Entry[],
    /** One for each row, in case it needs one. */
    private readonly spareReferences: string[],
  ) {
    this.#layout = layoutOf(job);
  }

  static async open(tx: Transaction, job: Import, rows: GivenRow[]): Promise<CustomerBook> {
    const identities = rows.flatMap((row) => {
      try {
        return readIdentity(layoutOf(job), row) ?? { email: row.values.holder?.email };
      } catch {
        // It is reported when the row's turn comes.
        return [];
      }
    }) as Identity[];
    const names = identities.flatMap(({ reference, email, name, organisation }) =>
      reference || email ? [] : [name ?? [], organisation ?? []].flat(),
    );
    const references = [...identities.flatMap(({ reference }) => reference ?? []), ...names];
    const emails = identities.flatMap(({ email }) => email?.toLowerCase() ?? []);
    const or = (values: string[], test: Prisma.Sql): Prisma.Sql =>
      values.length > 0 ? Prisma.sql`OR ${test}` : Prisma.empty;

    const entries = await tx.$queryRaw<Entry[]>`
      WITH RECURSIVE found AS (
        SELECT id, "mergedIntoId", reference AS "answersTo" FROM "Customer"
        WHERE reference = ANY(${references})
          ${or(emails, Prisma.sql`lower(email) = ANY(${emails})`)} ${or(names, Prisma.sql`name = ANY(${names})`)}
        UNION
        SELECT c.id, c."mergedIntoId", f."answersTo" FROM found f JOIN "Customer" c ON c.id = f."mergedIntoId")
      SELECT c.id, c.reference, c.name, c.email, f."answersTo"
      FROM found f JOIN "Customer" c USING (id) WHERE f."mergedIntoId" IS NULL`;
    const formerEmails = await tx.$queryRaw<Entry[]>`
      SELECT s.id, s.reference, s.name, m.email, m.reference AS "answersTo"
      FROM "Customer" m JOIN "Customer" s ON s.id = m."mergedIntoId"
      WHERE m.reference = ANY(${entries.filter((e) => e.answersTo !== e.reference).map((e) => e.answersTo)})`;
    const planned =
      job.state === "checking"
        ? await tx.$queryRaw<Entry[]>`
            SELECT "customerId" AS id, "newReference" AS reference, "customerName" AS name, "newEmail" AS email,
              "newReference" AS "answersTo"
            FROM "ImportRow" WHERE "importId" = ${job.id}::uuid AND "newReference" IS NOT NULL
              AND ("newReference" = ANY(${references}) OR "newEmail" = ANY(${emails})
                ${or(names, Prisma.sql`"customerName" = ANY(${names})`)})`
        : [];
    const spare = await unusedReferences(tx, rows.length, references);
    return new CustomerBook(job, [...entries, ...formerEmails, ...planned], spare);
  }

  /** By reference, then by email address. A row with neither is matched by either of its names, exactly. */
  find(line: number, { reference, email, name, organisation }: Identity): Match | undefined {
    const isOrganisation = this.entries.some((entry) => entry.name === organisation);
    const alone = reference || email ? undefined : isOrganisation ? organisation : name;
    const byReference = this.entries.find(({ answersTo }) => answersTo === (reference ?? alone));
    const alike = this.entries.filter((entry) => (email ? lower(entry.email) === lower(email) : entry.name === alone));
    const several = (entries: Entry[]): boolean => new Set(entries.map(({ id }) => id)).size > 1;
    const closest = several(alike)
      ? alike.filter((entry) => searchText(entry.name) === searchText(isOrganisation ? organisation : name))
      : alike;
    if (!byReference && several(alike) && (closest.length === 0 || several(closest))) {
      const cell = nameCell(this.#layout, line, email ? "email" : "name");
      throw new Problem(`${cell}: more than one customer has "${email ?? name}". Give the reference, or merge them.`);
    }
    const customer = byReference ?? closest[0];
    if (!customer) return undefined;

    const verdict: Match["verdict"] = { customerId: customer.id, customerName: customer.name };
    if (reference && !byReference) {
      verdict.warning = `${customer.name} was matched by email address, and does not take the reference ${reference}.`;
    } else if (email && !alike.some(({ id }) => id === customer.id)) {
      verdict.warning = `The reference ${reference} belongs to ${customer.name}, whose email address is not ${email}.`;
    }
    return { customer, verdict };
  }

  add(row: GivenRow, identity: Identity, registrant?: Contact): Match {
    const { borrowed, ...details } = readDetails(this.#layout, row, identity, registrant);
    const reference = identity.reference ?? (this.spareReferences.pop() as string);
    const customer = { id: randomUUID(), reference, ...details };
    this.#added.push(customer);
    this.entries.push({ ...customer, answersTo: reference });
    const verdict = {
      customerId: customer.id,
      customerName: customer.name,
      newReference: reference,
      newEmail: lower(customer.email),
      detail: borrowed.length > 0 ? `The new customer takes the registrant's ${spellList(borrowed)}.` : undefined,
    };
    return { customer, verdict };
  }

  async save({ tx, actor, now }: Draft): Promise<void> {
    const rows = this.#added.map((customer) => ({
      ...customer,
      searchText: searchText(customer.name, customer.organisation, customer.email, customer.reference),
    }));
    await tx.$executeRaw`
      INSERT INTO "Customer" (id, reference, name, organisation, email, phone, address, "searchText", "createdAt")
      SELECT id, reference, name, organisation, email, phone, address, "searchText", ${now}
      FROM jsonb_populate_recordset(NULL::"Customer", ${JSON.stringify(rows)}::jsonb)`;
    await audit(
      tx,
      ...this.#added.map(({ id, name }) => ({
        at: now,
        actor,
        event: "customer.create",
        subject: `customer:${id}`,
        summary: `Added the customer ${name} from ${this.job.fileName}`,
      })),
    );
  }
}
