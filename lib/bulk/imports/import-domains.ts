import { heldDomains } from "@/lib/accounts/customers/list-customers";
import type { Change } from "@/lib/platform/change";
import { nzDate, startOfNzDate } from "@/lib/platform/calendar";
import type { Import, Prisma, Transaction } from "@/lib/platform/database";
import { readDate } from "@/lib/platform/files/read-date";
import { nameCell } from "@/lib/platform/files/read-records";
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import { setCustomer } from "@/lib/portfolio/domains/assign-customer";
import type { Contact } from "@/lib/registry/model";
import type { Portal } from "@/lib/registry/operations/portal";
import { storedContacts } from "@/lib/registry/stored";
import { type Answers, askRegistries } from "./ask-registries";
import { type BatchRow, type Judge, judgeRow, requirePreviewed } from "./batch";
import { bringIn } from "./bring-in";
import { CustomerBook, type KnownCustomer, type Match } from "./customer-book";
import { type ImportLayout, layoutOf, type RowValues, withValues } from "./fields";
import type { Verdict } from "./outcomes";
import { partOfName, readIdentity } from "./read-customer";

const select = {
  name: true,
  expiresAt: true,
  contacts: true,
  customer: { select: { id: true, name: true, reference: true } },
} satisfies Prisma.DomainSelect;

type Held = Prisma.DomainGetPayload<{ select: typeof select }>;

interface Context {
  layout: ImportLayout;
  book: CustomerBook;
  answers: Answers;
  apply: boolean;
  /** Our domains that change hands, by name. */
  assigned: Map<string, KnownCustomer>;
}

async function findHeld(db: Transaction, names: string[]): Promise<Map<string, Held>> {
  const held = await db.domain.findMany({ where: { name: { in: names }, ...heldDomains }, select });
  return new Map(held.map((domain) => [domain.name, domain]));
}

const payerIn = ({ reference, email }: RowValues): string => (reference || email || "").toLowerCase();

/** Asks the registry first, since that cannot be done inside the batch's transaction. */
export async function judgeDomains(portal: Portal, job: Import, rows: BatchRow[]): Promise<Judge> {
  const { db } = portal;
  const names = rows.flatMap(({ name }) => name ?? []);
  const mentions = await db.importRow.groupBy({
    by: "name",
    where: { importId: job.id, name: { in: names } },
    _min: { line: true },
  });
  const firstLines = new Map(mentions.map(({ name, _min }) => [name, _min.line]));
  const repeatedFrom = rows.flatMap(({ name, line }) => (firstLines.get(name) !== line && firstLines.get(name)) || []);
  const firstRows = await db.importRow.findMany({ where: { importId: job.id, line: { in: repeatedFrom } } });
  const firstPayers = new Map(firstRows.map((row) => [row.name, payerIn(withValues(row).values)]));
  const heldBefore = await findHeld(db, names);
  const unknown = rows.filter(({ name, line }) => name && !heldBefore.has(name) && firstLines.get(name) === line);
  const answers = await askRegistries(portal, unknown, job.reason !== null);

  return async (draft, apply) => {
    // One that has been cached meanwhile must keep its choice at expiry.
    const held = await findHeld(draft.tx, names);
    const book = await CustomerBook.open(draft.tx, job, rows);
    const context: Context = { layout: layoutOf(job), book, answers, apply, assigned: new Map() };
    const verdicts = rows.map((row) =>
      judgeRow(row, () => {
        const { name, line } = row;
        const first = firstLines.get(name);
        if (first === line) return judgeDomain(context, row, held.get(name ?? ""));
        const isAlike = ["", firstPayers.get(name)].includes(payerIn(row.values));
        const warning = isAlike ? undefined : `It names another customer than row ${first} does.`;
        return { outcome: "repeated", detail: `Only its first mention counts, in row ${first}.`, warning };
      }),
    );
    if (!apply) return verdicts;

    await book.save(draft);
    const newcomers = rows.flatMap(({ name }, at) => (verdicts[at]?.outcome === "broughtIn" && name) || []);
    await bringIn(draft, newcomers, answers, job.fileName);
    const moving = await draft.tx.domain.findMany({
      where: { name: { in: [...context.assigned.keys()] } },
      select: { id: true, name: true },
      orderBy: { name: "asc" },
    });
    for (const domain of moving) {
      const customer = context.assigned.get(domain.name);
      if (customer) await setCustomer(draft, domain, customer);
    }
    return verdicts;
  };
}

const join = (...parts: (string | false | null | undefined)[]): string | undefined =>
  parts.filter(Boolean).join(" ") || undefined;

function moveOf({ name, reference }: NonNullable<Held["customer"]>, to: string): Change[] {
  return [{ field: "Customer", before: `${name} (${reference})`, after: to }];
}

function judgeDomain(context: Context, row: BatchRow, held: Held | undefined): Verdict {
  const name = row.name ?? "";
  const record = context.answers.ours.get(name)?.record;
  const ours = held ?? record;
  if (!ours) return judgeOutsider(context, row);

  const match = findCustomer(context, row, storedContacts.parse(ours.contacts).registrant, held?.customer);
  const moves = match && match.customer.id !== held?.customer?.id;
  const from = moves ? held?.customer : undefined;
  const changes = moves && from ? moveOf(from, match.customer.name) : undefined;
  if (changes && context.apply) requirePreviewed(row, changes, "this domain's customer");
  if (moves) context.assigned.set(name, match.customer);
  return {
    outcome: changes ? "moved" : held ? "alreadyWithUs" : "broughtIn",
    changes,
    customerId: held?.customer?.id,
    customerName: held?.customer?.name,
    ...match?.verdict,
    detail: join(
      moves && held && !from && "It takes this customer.",
      !held && record?.status === "cancelled" && "It is cancelled.",
      !held && record?.renewalTermMonths === 0 && "It is set to cancel at expiry.",
      match?.verdict.detail,
    ),
    warning: join(compareExpiry(context.layout, row, ours.expiresAt), match?.verdict.warning),
  };
}

function judgeOutsider(context: Context, row: BatchRow): Verdict {
  const { layout, answers } = context;
  const { line, sealedUdai, values } = row;
  const answer = answers.others.get(row.name ?? "");
  const refuse = (field: "domain" | "udai", why: string): Problem =>
    new Problem(`${nameCell(layout, line, field)}: ${why}`);
  if (!answer) throw refuse("domain", "The registry gave no answer for this name. Import it again.");
  if (answer.status === "barred") throw refuse("domain", answer.reason);
  if (answer.status === "available") return { outcome: "notRegistered", detail: "An import never registers a name." };
  if (answers.codeless.has(answer.name)) {
    throw refuse("domain", "It is with another registrar, in a zone with no codes. Ask for it with a bulk transfer.");
  }
  if (!sealedUdai) return { outcome: "needsUdai", detail: "It is with another registrar, and the row has no UDAI." };
  const badCode = answers.badCodes.get(line);
  if (badCode) throw refuse("udai", badCode);

  const match = findCustomer(context, row, values.holder) ?? registrantAsCustomer(context, row);
  const detail = join(
    answer.status === "cancelled" && "It is cancelled, and arrives so.",
    answers.costs.get(answer.name),
    match.verdict.detail,
  );
  return { outcome: "transfer", ...match.verdict, detail };
}

function findCustomer(
  { layout, book, apply }: Context,
  row: BatchRow,
  registrant: Contact | undefined,
  present?: Held["customer"],
): Match | undefined {
  const identity = readIdentity(layout, row);
  if (!identity) return undefined;
  const known = book.find(row.line, identity, present?.id);
  if (present && known?.customer.id !== present.id && !identity.reference) {
    // Part of a name is too little to move a domain on, and another name at its customer's address is their contact.
    const isPartial = !identity.name && partOfName(layout.mapping) !== undefined;
    if (isPartial || (!known && identity.email && book.hasEmail(present.id, identity.email))) {
      const warning = `The row names ${identity.name ?? identity.email}, but the domain stays with ${present.name}. To move it, give a reference.`;
      return { customer: { ...present, email: identity.email ?? "" }, verdict: { warning } };
    }
  }
  if (known) return known;
  // A slip in a lone reference or name must not take a domain from its customer, nor invent one out of nothing.
  if (!(identity.name && identity.email) && (present || !registrant)) {
    const field = identity.reference ? "reference" : identity.email ? "email" : "name";
    throw new Problem(
      `${nameCell(layout, row.line, field)}: we have no customer "${identity[field]}". ` +
        "To add one, give a name and an email address.",
    );
  }
  // Checked here too, so that a row that is refused adds nobody.
  if (present && apply) requirePreviewed(row, moveOf(present, identity.name ?? ""), "this domain's customer");
  return book.add(row, identity, registrant);
}

/** A transfer needs a customer, so a row that names none goes to the domain's registrant. */
function registrantAsCustomer({ book }: Context, row: BatchRow): Match {
  const { holder } = row.values;
  const known = holder?.email
    ? book.find(row.line, { email: holder.email, name: holder.name, organisation: holder.organisation })
    : undefined;
  if (known)
    return {
      ...known,
      verdict: { ...known.verdict, detail: "Its customer has the registrant's name and email address." },
    };
  if (!holder?.email || !holder.phone || !holder.address) {
    throw new Problem(`Row ${row.line} names no customer, and the registrant's details are private. Add the customer.`);
  }
  return book.add(row, {}, holder);
}

/** The registry's date always stands. Other registrars give it in UTC, so that day agrees too. */
function compareExpiry(layout: ImportLayout, { line, values }: BatchRow, expiresAt: Date): string | undefined {
  if (!values.expiry) return undefined;
  const cell = nameCell(layout, line, "expiry");
  const given = readDate(values.expiry);
  if (!given) return `${cell}: "${values.expiry}" is not a date with the day first, such as 31/03/2027.`;
  if (given === nzDate(expiresAt) || expiresAt.toISOString().startsWith(given)) return undefined;
  return `${cell}: the file says ${spellDate(startOfNzDate(given))}, but the registry says ${spellDate(expiresAt)}.`;
}
