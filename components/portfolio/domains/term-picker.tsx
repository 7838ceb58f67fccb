"use client";

import type { ReactNode } from "react";
import { SelectField } from "@/components/ui/form/fields";
import type { Instant } from "@/components/ui/format-date";
import { Money } from "@/components/ui/money";
import { NzDate } from "@/components/ui/nz-date";
import type { Price } from "@/lib/accounts/billing/prices";
import { formatCents } from "@/lib/platform/money";
import { describeTerm } from "@/lib/registry/names/terms";

export interface Term {
  termMonths: number;
  price: Price;
  expiresAt: Instant;
  premiumCents?: number;
}

/** A year where that is on offer, and otherwise the shortest. */
export function usualTerm(terms: Term[]): number {
  return (terms.find(({ termMonths }) => termMonths === 12) ?? terms[0])?.termMonths ?? 12;
}

/** Edits `termMonths`. */
export function TermPicker({ terms }: { terms: Term[] }): ReactNode {
  const options = terms.map(({ termMonths, price }) => ({
    value: termMonths,
    label: `${describeTerm(termMonths)} · ${formatCents(price.totalCents)}`,
  }));
  return <SelectField name="termMonths" label="Term" options={options} />;
}

/** What a term costs and when it ends. With `from`, it is a renewal of that expiry. */
export function TermSummary({
  term: { price, expiresAt },
  from,
}: {
  term: { price: Price; expiresAt?: Instant };
  from?: Instant;
}): ReactNode {
  return (
    <dl className="grid grid-cols-[1fr_auto] gap-y-1.5 [&>dd]:text-right [&>dt]:text-muted">
      {from && (
        <>
          <dt>Expires now</dt>
          <dd>
            <NzDate value={from} />
          </dd>
        </>
      )}
      <dt>{from ? "New expiry" : "Expires"}</dt>
      <dd className="font-medium">{expiresAt ? <NzDate value={expiresAt} /> : "The registry does not say"}</dd>
      <dt className="mt-1.5 border-t pt-3">Price</dt>
      <dd className="mt-1.5 border-t pt-3">
        <Money cents={price.netCents} />
      </dd>
      <dt>GST at {price.gstBasisPoints / 100}%</dt>
      <dd>
        <Money cents={price.gstCents} />
      </dd>
      <dt>Charge to the customer</dt>
      <dd className="font-semibold">
        <Money cents={price.totalCents} />
      </dd>
    </dl>
  );
}
