import type { ReactNode } from "react";
import { ContactDetails } from "@/components/registry/contacts/contact-details";
import { Card } from "@/components/ui/card";
import { type Column, Table } from "@/components/ui/table";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import { formatCents } from "@/lib/platform/money";
import { spellCount, spellNumber } from "@/lib/platform/spell-count";
import type { Holdings } from "@/lib/portfolio/customers/merge-customers";

interface Props {
  from: CustomerSummary;
  into: CustomerSummary;
  moves: Holdings;
  stays: Holdings;
  /** What changes for all that moves, a sentence or two each. */
  effects: string[];
  /** The button that merges. */
  children: ReactNode;
}

const lines: [keyof Holdings, string][] = [
  ["domains", "Domains"],
  ["formerDomains", "Former domains"],
  ["handles", "Handles"],
  ["notes", "Notes"],
  ["charges", "Charges"],
  ["chargedCents", "Charged, with GST"],
];

export function MergePreview({ from, into, moves, stays, effects, children }: Props): ReactNode {
  const figure = (header: string, amount: (of: keyof Holdings) => number): Column<(typeof lines)[number]> => ({
    header,
    align: "right",
    cell: ([of]) => (
      <span className="tabular-nums">{of === "chargedCents" ? formatCents(amount(of)) : spellNumber(amount(of))}</span>
    ),
  });
  return (
    <div className="space-y-4">
      <div className="grid gap-4 md:grid-cols-2">
        <Card title="Merged away" description={`Reference ${from.reference}`}>
          <ContactDetails contact={from} />
        </Card>
        <Card title="Kept" description={`Reference ${into.reference}`}>
          <ContactDetails contact={into} />
        </Card>
      </div>
      <Card flush>
        <Table
          label="What moves"
          rows={lines}
          rowKey={([of]) => of}
          columns={[
            { header: "What", cell: ([, label]) => <span className="font-medium">{label}</span> },
            figure("Moves", (of) => moves[of]),
            figure("Has now", (of) => stays[of]),
            figure("Will have", (of) => moves[of] + stays[of]),
          ]}
        />
      </Card>
      <Card title="A merge cannot be undone">
        <ul className="mb-4 list-disc space-y-1 pl-5 wrap-anywhere">
          {effects.map((effect) => (
            <li key={effect}>{effect}</li>
          ))}
          {moves.domains > 0 && (
            <li>
              The registry will be given the reference {into.reference} for {spellCount(moves.domains, "domain")}. No
              registrant or other contact changes.
            </li>
          )}
          <li>
            The reference {from.reference}, and old links, will lead to {into.name}.
          </li>
        </ul>
        {children}
      </Card>
    </div>
  );
}
