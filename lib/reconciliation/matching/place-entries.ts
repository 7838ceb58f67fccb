import type { Charge, Match, RegistryLine } from "@/lib/platform/database";
import { groupBy, sumOf } from "@/lib/platform/lists";
import { firstOpenMonth, monthOf, spellMonth } from "@/lib/platform/months";
import type { Case, Chain } from "./gather-cases";
import { judgeCase, type Setting, type Verdict } from "./judge-case";
import type { DomainCases } from "./read-cases";
import { needsPerson } from "./steps";

interface Books {
  connectionId: string;
  timeZone: string;
  closedMonths: Set<string>;
  /** The month that each entry was closed in, by its id. */
  closedIn: Map<string, string>;
}

type Entry = Pick<Match, "entryId" | "side" | "cents" | "at" | "month" | "invoiceId"> & { datedIn: string };

/** Its own month, or the next open one if it came after its own was closed. */
function bookedIn(id: string, datedIn: string, { closedIn, closedMonths }: Books): string {
  return closedIn.get(id) ?? firstOpenMonth(datedIn, closedMonths);
}

function ofLine({ id, day, cents, at, invoiceId }: RegistryLine, books: Books): Entry {
  const datedIn = day.slice(0, 7);
  return { entryId: id, side: "registry", cents, at, invoiceId, datedIn, month: bookedIn(id, datedIn, books) };
}

function ofCharge({ id, netCents: cents, chargedAt: at }: Charge, lines: RegistryLine[], books: Books): Entry {
  const datedIn = monthOf(at, books.timeZone);
  const answered = (cents < 0 ? lines.findLast((line) => line.cents < 0) : undefined) ?? lines[0];
  const invoiceId = answered?.invoiceId ?? null;
  return { entryId: id, side: "ours", cents, at, invoiceId, datedIn, month: bookedIn(id, datedIn, books) };
}

function narrowed(each: Case, entries: Entry[]): Case {
  const isIn = ({ id }: { id: string }): boolean => entries.some(({ entryId }) => entryId === id);
  const chains = each.chains.filter(([first]) => isIn(first)).map((chain) => chain.filter(isIn) as Chain);
  return { id: each.id, lines: each.lines.filter(isIn), chains };
}

/** How one month's part of a case stands, when the case runs over several. */
function verdictOfPart(each: Case, whole: Verdict, entries: Entry[], month: string, setting: Setting): Verdict {
  const part = entries.filter((entry) => entry.month === month);
  if (part.length === entries.length) return whole;
  const salesOn = (side: Entry["side"]): number =>
    sumOf(part, (entry) => (entry.side === side ? Math.sign(entry.cents) : 0));
  const isEven = salesOn("registry") === salesOn("ours");

  // A sale that was sound in its own month stays so. What befell it later belongs to later.
  const soFar = entries.filter((entry) => entry.month <= month);
  if (isEven && soFar.length < entries.length && soFar.some(({ side }) => side === "ours")) {
    const then = judgeCase(narrowed(each, soFar), setting);
    if (then.step === "margin" || then.step === "inGrace") return then;
  }
  if (isEven || !["margin", "inGrace", "refunded"].includes(whole.step)) return whole;
  const others = [...new Set(entries.map((entry) => entry.month))].filter((other) => other !== month).sort();
  return { step: "timing", note: `The rest is in ${others.map(spellMonth).join(" and ")}.` };
}

/** Gives each of a domain's entries its month and its step. */
export function placeEntries(setting: DomainCases, books: Books): Match[] {
  function place({ datedIn, ...entry }: Entry, each: Pick<Case, "id" | "lines">, whole: Verdict, own: Verdict): Match {
    const late = datedIn !== entry.month && `It came after ${spellMonth(datedIn)} was closed.`;
    return {
      ...entry,
      connectionId: books.connectionId,
      domainName: setting.name,
      caseId: each.id,
      verdict: whole.step,
      step: own.step,
      note: [own.note, late].filter(Boolean).join(" ") || null,
      settlementId: own.settlementId ?? null,
      alone: each.lines.every(({ withdrawnAt, invoiceId }) => withdrawnAt && !invoiceId),
      unresolved: !books.closedIn.has(entry.entryId) && (needsPerson(own.step) || own.step === "awaited"),
    };
  }

  const placed = setting.cases.flatMap((each) => {
    const whole = judgeCase(each, setting);
    const entries = [
      ...each.lines.map((line) => ofLine(line, books)),
      ...each.chains.flat().map((charge) => ofCharge(charge, each.lines, books)),
    ];
    return [...groupBy(entries, ({ month }) => month)].flatMap(([month, part]) => {
      const own = verdictOfPart(each, whole, entries, month, setting);
      return part.map((entry) => place(entry, each, whole, own));
    });
  });
  const reversed: Verdict = { step: "settled", note: "This settlement was reversed." };
  return placed.concat(
    setting.reversed.flatMap((pair) =>
      pair.map((charge) => place(ofCharge(charge, [], books), { id: pair[0].id, lines: [] }, reversed, reversed)),
    ),
  );
}
