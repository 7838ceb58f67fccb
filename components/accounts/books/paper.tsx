import clsx from "clsx";
import type { ReactNode } from "react";
import { addressLines } from "@/components/registry/contacts/contact-details";
import { Money } from "@/components/ui/money";
import type { Buyer } from "@/lib/accounts/books/buyer";
import type { Seller } from "@/lib/accounts/books/settings";
import { soleName } from "@/lib/registry/contacts/holder";

interface PaperLine {
  key: string;
  description: string;
  /** Under the description. */
  detail: ReactNode;
  netCents: number;
  gstCents: number;
}

interface Props {
  title: string;
  seller: Seller | undefined;
  buyer: Buyer;
  facts: Record<string, ReactNode>;
  lines: PaperLine[];
  /** In cents. The last is the one that matters. */
  totals: [label: string, cents: number][];
  children?: ReactNode;
}

const figure = "py-2 pl-4 text-right align-top";
const lesser = `${figure} not-print:max-sm:hidden`;

/** An invoice, a credit note or a statement, on screen and on paper alike. */
export function Paper({ title, seller, buyer, facts, lines, totals, children }: Props): ReactNode {
  return (
    <article
      aria-label={title}
      className="max-w-4xl space-y-8 rounded-lg border bg-surface p-5 wrap-anywhere shadow-card sm:p-10 print:max-w-none print:border-0 print:p-0 print:shadow-none"
    >
      <div className="flex flex-wrap justify-between gap-x-10 gap-y-4">
        <h2 className="text-2xl font-semibold tracking-tight">{title}</h2>
        {seller && (
          <div className="max-w-xs text-muted sm:text-right">
            <p className="text-base font-semibold text-ink">{seller.name}</p>
            <p>{seller.address}</p>
            <p>{seller.email}</p>
            <p>GST number {seller.gstNumber}</p>
          </div>
        )}
      </div>
      <div className="flex flex-wrap items-start justify-between gap-x-10 gap-y-4">
        <div className="max-w-sm">
          <p className="text-muted">To</p>
          <p className="font-semibold">{soleName(buyer)}</p>
          {soleName(buyer) !== buyer.name && <p>Attention: {buyer.name}</p>}
          <p className="whitespace-pre-line">{addressLines(buyer.address)}</p>
          <p>{buyer.email}</p>
        </div>
        <dl className="grid grid-cols-[auto_auto] gap-x-6">
          {Object.entries({ ...facts, "Your reference": buyer.reference }).map(
            ([term, value]) =>
              value && (
                <div key={term} className="contents">
                  <dt className="text-muted">{term}</dt>
                  <dd className="sm:text-right">{value}</dd>
                </div>
              ),
          )}
        </dl>
      </div>
      <div>
        {lines.length === 0 ? (
          <p className="border-y py-6 text-center text-muted">There were no charges or credits.</p>
        ) : (
          <table aria-label="Lines" className="w-full">
            <thead className="text-xs text-muted [&_th]:font-medium [&_th]:whitespace-nowrap">
              <tr className="border-b border-line-strong">
                <th scope="col" className="py-2 text-left">
                  Description
                </th>
                <th scope="col" className={lesser}>
                  Net
                </th>
                <th scope="col" className={lesser}>
                  GST
                </th>
                <th scope="col" className={figure}>
                  Total
                </th>
              </tr>
            </thead>
            <tbody>
              {lines.map(({ key, description, detail, netCents, gstCents }) => (
                <tr key={key} className="break-inside-avoid border-b">
                  <td className="w-full py-2">
                    {description}
                    <span className="block text-xs text-muted">{detail}</span>
                  </td>
                  <td className={lesser}>
                    <Money cents={netCents} />
                  </td>
                  <td className={lesser}>
                    <Money cents={gstCents} />
                  </td>
                  <td className={figure}>
                    <Money cents={netCents + gstCents} />
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
        <dl className="mt-4 ml-auto break-inside-avoid space-y-1.5 sm:max-w-72">
          {totals.map(([label, cents], index) => (
            <div
              key={label}
              className={clsx(
                "flex justify-between gap-6",
                index === totals.length - 1 && "border-t border-line-strong pt-2 text-base font-semibold",
              )}
            >
              <dt>{label}</dt>
              <dd>
                <Money cents={cents} />
              </dd>
            </div>
          ))}
        </dl>
      </div>
      {children && <div className="break-inside-avoid space-y-1 text-muted">{children}</div>}
    </article>
  );
}
