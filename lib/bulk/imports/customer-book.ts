import { randomUUID } from "node:crypto";
import { isMadeUp, unusedReferences } from "@/lib/accounts/customers/new-references";
import { audit } from "@/lib/platform/audit";
import { type Import, Prisma, type Transaction } from "@/lib/platform/database";
import { nameCell } from "@/lib/platform/files/read-records";
import { Problem } from "@/lib/platform/problem";
import { searchText } from "@/lib/platform/search-text";
import { spellList } from "@/lib/platform/spell-count";
import type { Contact } from "@/lib/registry/model";
import type { Draft } from "@/lib/registry/operations/journal";
import { type ImportLayout, layoutOf, withValues } from "./fields";
import { isSameParty, sharesName } from "./match-names";
import type { Verdict } from "./outcomes";
import { type CustomerDetails, type GivenRow, type Identity, readDetails, readIdentity } from "./read-customer";

export interface KnownCustomer {
  id: string;
  reference: string;
  name: string;
  organisation?: string | null;
  email: string;
}

/** One way to know a customer: by its own details, or by those of a customer that was merged into it. */
interface Entry extends KnownCustomer {
  known: Omit<KnownCustomer, "id">;
}

export interface Match {
  customer: KnownCustomer;
  verdict: Omit<Verdict, "outcome">;
  /** The row's reference, where no customer has it. */
  unclaimed?: string;
  /** The row names a customer that was merged into this one. */
  isFormer?: boolean;
}

const lower = (text: string | undefined): string => text?.toLowerCase() ?? "";
const areSeveral = (entries: Entry[]): boolean => new Set(entries.map(({ id }) => id)).size > 1;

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
    const names = identities.flatMap(({ email, name, organisation }) =>
      email ? [] : [name ?? [], organisation ?? []].flat(),
    );
    const given = [...identities.flatMap(({ reference }) => reference ?? []), ...names];
    const references = given.map(lower);
    const emails = identities.flatMap(({ email }) => email?.toLowerCase() ?? []);
    const or = (values: string[], test: Prisma.Sql): Prisma.Sql =>
      values.length > 0 ? Prisma.sql`OR ${test}` : Prisma.empty;

    const known = Prisma.sql`jsonb_build_object('reference', reference, 'name', name, 'organisation', organisation, 'email', email)`;
    const entries = await tx.$queryRaw<Entry[]>`
      WITH RECURSIVE found AS (
        SELECT id, "mergedIntoId", ${known} AS known FROM "Customer"
        WHERE lower(reference) = ANY(${references}) OR reference = ANY(${given})
          ${or(emails, Prisma.sql`lower(email) = ANY(${emails})`)} ${or(names, Prisma.sql`name = ANY(${names})`)}
        UNION
        SELECT c.id, c."mergedIntoId", f.known FROM found f JOIN "Customer" c ON c.id = f."mergedIntoId")
      SELECT c.id, c.reference, c.name, c.organisation, c.email, f.known
      FROM found f JOIN "Customer" c USING (id) WHERE f."mergedIntoId" IS NULL
      ORDER BY f.known->>'reference' <> c.reference`;
    const planned =
      job.reason === null
        ? await tx.$queryRaw<(KnownCustomer & { line: number; values: unknown })[]>`
            SELECT "customerId" AS id, "newReference" AS reference, "customerName" AS name, "newEmail" AS email,
              line, "values"
            FROM "ImportRow" WHERE "importId" = ${job.id}::uuid AND "newReference" IS NOT NULL
              AND (lower("newReference") = ANY(${references}) OR "newEmail" = ANY(${emails})
                ${or(names, Prisma.sql`"customerName" = ANY(${names})`)})`
        : [];
    for (const { line, values, ...rest } of planned.map(withValues)) {
      const customer = { ...rest, organisation: readIdentity(layoutOf(job), { line, values })?.organisation };
      entries.push({ ...customer, known: customer });
    }
    return new CustomerBook(job, entries, await unusedReferences(tx, rows.length, given));
  }

  /**
   * By reference, then by email address and name together, since people share addresses. A row with no address is
   * matched by either of its names, exactly. Among several, the domain's `present` customer is the one meant.
   */
  find(line: number, identity: Identity, present?: string): Match | undefined {
    const { reference, email, name } = identity;
    const byReference = this.#byReference(line, reference ?? (email ? undefined : name));
    if (byReference && reference) this.#requireAgreement(line, identity, byReference);
    const customer = byReference ?? this.#byDetails(line, identity, present);
    if (!customer) return undefined;

    const verdict: Match["verdict"] = { customerId: customer.id, customerName: customer.name };
    if (reference && !byReference) {
      verdict.warning = `${customer.name} has the reference ${customer.reference}, and does not take the reference ${reference}.`;
    } else if (email && !this.hasEmail(customer.id, email)) {
      verdict.warning = `The reference ${reference} belongs to ${customer.name}, whose email address is not ${email}.`;
    }
    const isFormer = customer.known.reference !== customer.reference;
    return { customer, verdict, isFormer, unclaimed: byReference ? undefined : reference };
  }

  /** Of every customer that a row might mean. */
  get ids(): string[] {
    return [...new Set(this.entries.map(({ id }) => id))];
  }

  hasEmail(id: string, email: string): boolean {
    return this.entries.some(
      (entry) => entry.id === id && [entry, entry.known].some((one) => lower(one.email) === lower(email)),
    );
  }

  /** Whatever its case, unless two references that differ only so were stored before that was refused. */
  #byReference(line: number, reference: string | undefined): Entry | undefined {
    if (!reference) return undefined;
    const alike = this.entries.filter(({ known }) => lower(known.reference) === lower(reference));
    const exact = alike.find(({ known }) => known.reference === reference);
    if (exact || !areSeveral(alike)) return exact ?? alike[0];
    const spellings = spellList(alike.map(({ known }) => known.reference));
    throw new Problem(
      `${nameCell(this.#layout, line, "reference")}: ${spellings} are different customers. Write it as one of them.`,
    );
  }

  #requireAgreement(line: number, identity: Identity, entry: Entry): void {
    const { name, email, reference } = identity;
    if (!name || sharesName(identity, entry) || sharesName(identity, entry.known)) return;
    // A file of customers may be mending the name, if its address agrees and nobody else has that name.
    const isMending = this.job.kind === "customers" && email && this.hasEmail(entry.id, email);
    if (isMending && !this.entries.some((other) => isSameParty(identity, other))) return;
    const cell = nameCell(this.#layout, line, "reference");
    throw new Problem(
      `${cell}: the reference ${reference} belongs to ${entry.name}, but the row names ${name}. Mend one of them.`,
    );
  }

  #byDetails(line: number, identity: Identity, present: string | undefined): Entry | undefined {
    const { reference, email, name, organisation } = identity;
    const alike = this.entries.filter((entry) => {
      const isNamed = isSameParty(identity, entry) || isSameParty(identity, entry.known);
      // A customer with another reference is somebody else, unless both the name and the address say otherwise.
      if (reference && !isMadeUp(entry.reference) && !(name && email)) return false;
      if (email) return lower(entry.known.email) === lower(email) && (!name || isNamed);
      return isNamed && [name, organisation].includes(entry.known.name);
    });
    if (!areSeveral(alike)) return alike[0];
    const exact = alike.filter((entry) => entry.name === name && (entry.organisation ?? undefined) === organisation);
    const chosen = alike.find(({ id }) => id === present) ?? (areSeveral(exact) ? undefined : exact[0]);
    if (chosen) return chosen;
    const cell = nameCell(this.#layout, line, email ? "email" : "name");
    throw new Problem(`${cell}: more than one customer has "${email ?? name}". Give the reference, or merge them.`);
  }

  /** So that no later row gives the same reference to somebody else. */
  reserve(customer: KnownCustomer, reference: string): void {
    this.entries.push({ ...customer, known: { ...customer, reference } });
  }

  add(row: GivenRow, identity: Identity, registrant?: Contact): Match {
    const { borrowed, ...details } = readDetails(this.#layout, row, identity, registrant);
    const reference = identity.reference ?? (this.spareReferences.pop() as string);
    const customer = { id: randomUUID(), reference, ...details };
    this.#added.push(customer);
    const sharer = this.entries.find(({ email }) => lower(email) === lower(customer.email));
    this.reserve(customer, reference);
    const notes = [
      borrowed.length > 0 && `The new customer takes the registrant's ${spellList(borrowed)}.`,
      sharer && `${sharer.name} has the same email address.`,
    ];
    const verdict = {
      customerId: customer.id,
      customerName: customer.name,
      newReference: reference,
      newEmail: lower(customer.email),
      detail: notes.filter(Boolean).join(" ") || undefined,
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
