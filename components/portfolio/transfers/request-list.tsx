import type { ReactNode } from "react";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { NzDate } from "@/components/ui/nz-date";
import { RowLink } from "@/components/ui/table";
import type { RequestRow } from "@/lib/channels/transfer-page/list-requests";
import { listNames } from "@/lib/channels/transfer-page/tell-registrant";
import { formatCents } from "@/lib/platform/money";
import { holderName } from "@/lib/registry/contacts/holder";
import { formatPhone } from "@/lib/registry/contacts/phone";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { describeTerm } from "@/lib/registry/names/terms";
import { RequestDecision } from "./request-decision";

function describeItem(item: RequestRow["items"][number]): string {
  const { restoreCents, renewalMonths, renewalCents } = item;
  const parts = [
    item.transferCents ? `transfer (${formatCents(item.transferCents)})` : "transfer",
    item.cancelled && restoreCents === null && "leave cancelled",
    restoreCents !== null && `uncancel${restoreCents > 0 ? ` (${formatCents(restoreCents)})` : ""}`,
    item.keepHolder && "keep its present holder",
    item.privacy && "privacy",
    renewalMonths && `renew for ${describeTerm(renewalMonths)} (${formatCents(renewalCents ?? 0)})`,
  ];
  return `${unicodeOf(item.name)}: ${parts.filter(Boolean).join(", ")}`;
}

export function RequestList({ requests, mayDecide }: { requests: RequestRow[]; mayDecide: boolean }): ReactNode {
  return (
    <ul aria-label="Requests" className="divide-y">
      {requests.map(({ id, items, holder, customer, ...request }) => (
        <li key={id} className="space-y-3 p-4 sm:px-5">
          <div className="flex flex-wrap items-start justify-between gap-x-4 gap-y-2">
            <h2 className="min-w-0 text-[0.9375rem] font-semibold wrap-anywhere">{listNames(items)}</h2>
            {mayDecide && request.job.state === "waiting" && (
              <RequestDecision requestId={id} names={listNames(items)} />
            )}
          </div>
          <DescriptionList>
            <Description term="They were told">
              {items.some(({ failure }) => failure) &&
                items.map(
                  ({ name, failure }) =>
                    failure && (
                      <p key={name} className="text-danger">
                        {unicodeOf(name)}: {failure}
                      </p>
                    ),
                )}
            </Description>
            <Description term="Asks for">
              {items.map((item) => (
                <p key={item.id}>{describeItem(item)}</p>
              ))}
            </Description>
            <Description term="Holder">
              {[holderName(holder), holder.address.city, formatPhone(holder.phone)].join(", ")}
            </Description>
            <Description term="Proven email">{request.email}</Description>
            <Description term="Customer">
              {customer && <RowLink href={`/customers/${customer.id}`}>{customer.name}</RowLink>}
            </Description>
            <Description term="Terms">
              Version {request.termsVersion}, accepted <NzDate value={request.termsAcceptedAt} time />
              {request.clientAddress && ` from ${request.clientAddress}`}
            </Description>
            <Description term="Approved by">{!request.declineReason && request.decidedByName}</Description>
            <Description term="Declined">
              {request.declineReason && `${request.decidedByName}: ${request.declineReason}`}
            </Description>
          </DescriptionList>
        </li>
      ))}
    </ul>
  );
}
