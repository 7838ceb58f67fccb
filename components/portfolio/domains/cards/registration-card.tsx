import type { ReactNode } from "react";
import { AtExpiryDialog } from "@/components/portfolio/domains/edit/at-expiry-dialog";
import { editableDomain } from "@/components/portfolio/domains/edit/editable-domain";
import { LocksDialog } from "@/components/portfolio/domains/edit/locks-dialog";
import { Expiry } from "@/components/portfolio/domains/expiry";
import { RefreshButton } from "@/components/portfolio/domains/refresh-button";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { NzDate } from "@/components/ui/nz-date";
import { describeLocks, inOneLine } from "@/lib/portfolio/domains/describe-domain";
import { gracePeriods } from "@/lib/portfolio/domains/grace-periods";
import { describeBans, expiryHitch, isBanned } from "@/lib/portfolio/domains/registry-bans";
import { wantedTerm } from "@/lib/portfolio/domains/save-choice";
import { whyNotCancelAtExpiry } from "@/lib/portfolio/domains/cancelling-and-locks";
import { describeAtExpiry, describeTerm } from "@/lib/registry/names/terms";
import { daysLater } from "@/lib/registry/zone-calendar";
import type { DomainCardProps } from "./card-props";

const graceWords = {
  registration: "Registration: cancelling refunds it, and frees the name,",
  renewal: "Renewal: cancelling refunds it",
  autoRenewal: "Automatic renewal: cancelling refunds it",
  transfer: "Transfer: cancelling refunds the time that it added",
};

function AtExpiry({ domain, canWrite }: Omit<DomainCardProps, "now">): ReactNode {
  const { name, unicodeName, expiresAt, atExpiry, renewalTermMonths, registryTermMonths, policy } = domain;
  const hitch = expiryHitch(domain, policy);
  return (
    <>
      <div className="flex flex-wrap items-center gap-x-3">
        {atExpiry === "cancel" ? "Cancels" : `Renews for ${describeTerm(renewalTermMonths)}`}
        {canWrite && (
          <AtExpiryDialog
            {...{ name, unicodeName, expiresAt, atExpiry, renewalTermMonths, policy }}
            ban={whyNotCancelAtExpiry(domain, policy)}
          />
        )}
      </div>
      {hitch && <p className="mt-1.5 text-xs text-warning">{hitch}</p>}
      {registryTermMonths !== null && registryTermMonths !== wantedTerm(domain) && (
        <p className="text-xs text-warning">
          Until it has taken this, the registry will {describeAtExpiry(registryTermMonths).toLowerCase()}.
        </p>
      )}
    </>
  );
}

export function RegistrationCard({ domain, now, canWrite }: DomainCardProps): ReactNode {
  // What cancelling would refund, and when a new name may move, are beside the point while the registry forbids it.
  const graces = isBanned(domain, "delete") ? [] : gracePeriods(domain, now);
  const editable = editableDomain(domain, canWrite);
  const movableAt = daysLater(domain.policy, domain.registeredAt, domain.policy.transferLockDays);
  return (
    <Card title="Registration" actions={canWrite && <RefreshButton name={domain.name} />}>
      <DescriptionList>
        <Description term="Expires">
          <Expiry domain={domain} now={now} time />
        </Description>
        <Description term="At expiry">
          {domain.status === "active" && <AtExpiry domain={domain} canWrite={canWrite} />}
        </Description>
        <Description term="Grace period">
          {graces.length > 0 &&
            graces.map(({ kind, until }, index) => (
              <p key={index}>
                {graceWords[kind]}{" "}
                {until ? (
                  <>
                    until <NzDate value={until} time />
                  </>
                ) : (
                  "for now"
                )}
              </p>
            ))}
        </Description>
        <Description term={domain.policy.clientLocks.includes("transfer") ? "Cannot move" : "Transfer lock"}>
          {domain.held && now < movableAt && !isBanned(domain, "transfer") && (
            <>
              Until <NzDate value={movableAt} />, as it is new
            </>
          )}
        </Description>
        <Description term={describeBans(domain) ? "Our locks" : "Locks"}>
          {domain.held && domain.policy.clientLocks.length + domain.clientLocks.length > 0 && (
            <div className="flex flex-wrap items-center gap-x-3">
              {inOneLine(describeLocks(domain.clientLocks))}
              {editable && <LocksDialog domain={editable} />}
            </div>
          )}
        </Description>
        <Description term="Registry’s restrictions">{domain.held && describeBans(domain)}</Description>
        <Description term="Registered">
          <NzDate value={domain.registeredAt} />
        </Description>
        <Description term="Last changed">{domain.changedAt && <NzDate value={domain.changedAt} time />}</Description>
      </DescriptionList>
    </Card>
  );
}
