import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { ActionButton } from "@/components/ui/form/action-button";
import { Link } from "@/components/ui/link";
import { spellNumber } from "@/lib/platform/spell-count";
import type { Proposal } from "@/lib/portfolio/sync/propose-customers";
import { holderName } from "@/lib/registry/contacts/holder";
import { accept } from "@/server/actions/portfolio/sync";

export function ProposalList({ proposals, mayAccept }: { proposals: Proposal[]; mayAccept: boolean }): ReactNode {
  return (
    <ul aria-label="Proposed customers" className="divide-y">
      {proposals.map(({ key, reference, registrant, registrants, domainIds, names, match }) => (
        <li key={key} className="flex flex-wrap items-center justify-between gap-x-6 gap-y-2 px-4 py-3 sm:px-5">
          <div className="min-w-0 flex-1 basis-64 space-y-0.5 wrap-anywhere">
            <p className="flex flex-wrap items-center gap-x-2">
              <span className="font-medium">{holderName(registrant)}</span>
              {registrants > 1 && <Badge tone="info">{registrants} registrants</Badge>}
              <span className="text-muted">
                {registrant.email}
                {reference && ` · reference ${reference}`}
              </span>
            </p>
            <p>
              {names.join(", ")}
              {domainIds.length > names.length && ` and ${spellNumber(domainIds.length - names.length)} more`}
            </p>
            {match && (
              <p className={match.isSameParty ? "text-muted" : "text-warning"}>
                {match.isSameParty ? "This is our customer " : "This reference belongs to a different customer, "}
                <Link href={`/customers/${match.id}`} className="link underline">
                  {match.name}
                </Link>
                .
              </p>
            )}
          </div>
          {mayAccept && (
            <div className="flex flex-wrap gap-2">
              {match && (
                <ActionButton size="sm" action={accept} input={{ key }}>
                  Give to {match.name}
                </ActionButton>
              )}
              {!match?.isSameParty && (
                <ActionButton size="sm" action={accept} input={{ key, asNew: Boolean(match) }}>
                  Add customer<span className="sr-only"> {holderName(registrant)}</span>
                </ActionButton>
              )}
            </div>
          )}
        </li>
      ))}
    </ul>
  );
}
