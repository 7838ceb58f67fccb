import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { formatDate } from "@/components/ui/format-date";
import { Money } from "@/components/ui/money";
import type { Order, OrderLine } from "@/lib/channels/transfer-page/read-order";
import { holderName, soleName } from "@/lib/registry/contacts/holder";
import { describeTerm } from "@/lib/registry/names/terms";

function Cost({ cents, children }: { cents: number; children: ReactNode }): ReactNode {
  return (
    <p className="flex justify-between gap-4">
      <span>{children}</span>
      {cents === 0 ? <span>Free</span> : <Money cents={cents} />}
    </p>
  );
}

function Line({ line, holder }: { line: OrderLine; holder: Order["holder"] }): ReactNode {
  const { offer, keepHolder, privacy, restoration, renewal } = line;
  const newHolder = holder && (offer.oneName ? soleName(holder) : holderName(holder));
  const unchanged = offer.holderHidden && offer.offersPrivacy && !privacy;
  const privacyWords = unchanged
    ? "Its privacy stays as it is."
    : `Address and phone number ${privacy ? "private" : "public"}.`;
  const staysCancelled = offer.cancelled && !restoration;
  return (
    <li className="space-y-1 border-b pb-3 text-sm wrap-anywhere">
      <p className="text-base font-semibold">{offer.unicodeName}</p>
      <p className="text-muted">
        {staysCancelled
          ? "It stays cancelled, with its details as they are."
          : `Held by ${keepHolder ? (offer.holderName ?? "its present holder") : newHolder}. ${privacyWords}`}
      </p>
      <Cost cents={offer.added?.cents ?? 0}>
        Transfer{offer.added && `, which adds ${describeTerm(offer.added.termMonths)}`}
      </Cost>
      {restoration && (
        <Cost cents={restoration.cents}>
          Restore{restoration.until && ` and renew until ${formatDate(restoration.until)}`}
        </Cost>
      )}
      {renewal && (
        <Cost cents={renewal.cents}>
          Renew for {describeTerm(renewal.termMonths)}, until {formatDate(renewal.until)}
        </Cost>
      )}
    </li>
  );
}

export function OrderSummary({ order }: { order: Order }): ReactNode {
  return (
    <Card title="Your request">
      <ul className="space-y-3">
        {order.lines.map((line) => (
          <Line key={line.offer.name} line={line} holder={order.holder} />
        ))}
      </ul>
      <div className="pt-3 font-semibold">
        <Cost cents={order.totalCents}>Total, including GST</Cost>
      </div>
      <p className="mt-2 text-sm wrap-anywhere text-muted">
        {order.totalCents > 0 &&
          "There is nothing to pay now: we bill you once it is done. If you have a lower rate with us, our email gives your price. "}
        We will write to {order.email}.
      </p>
    </Card>
  );
}
