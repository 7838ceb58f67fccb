import type { ReactNode } from "react";
import { ContactDetails, contactRoleNames } from "@/components/registry/contacts/contact-details";
import type { Json } from "@/components/runtime/shell/fetch-json";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { NzDate } from "@/components/ui/nz-date";
import { explainBans } from "@/lib/portfolio/domains/registry-bans";
import { contactRoles, type Whois } from "@/lib/registry/model";

export function WhoisDetails({ whois }: { whois: Whois | Json<Whois> }): ReactNode {
  const { registeredAt, expiresAt, cancelledAt, lockedAt, nameServers, contacts } = whois;
  const { registrant } = contacts;
  return (
    <div className="grid items-start gap-x-8 gap-y-2.5 md:grid-cols-2">
      <DescriptionList>
        <Description term="Registrar">{whois.registrar?.name}</Description>
        <Description term="Registered">{registeredAt && <NzDate value={registeredAt} />}</Description>
        <Description term="Expires">{expiresAt && <NzDate value={expiresAt} />}</Description>
        <Description term="Cancelled">{cancelledAt && <NzDate value={cancelledAt} />}</Description>
        <Description term="Locked">{lockedAt && <NzDate value={lockedAt} />}</Description>
        <Description term="Restrictions">{explainBans(whois).join(" ") || undefined}</Description>
        <Description term="Transfer">
          {whois.transferBar && (whois.transferBar === "locked" ? "Locked by its registrar" : "One is waiting")}
        </Description>
        <Description term="Name servers">
          {nameServers.length > 0 ? nameServers.map(({ host }) => <p key={host}>{host}</p>) : "None"}
        </Description>
        <Description term="DNSSEC">{whois.dsRecords.length > 0 ? "On" : "Off"}</Description>
      </DescriptionList>
      <DescriptionList>
        <Description term="Registrant">
          {registrant ? (
            <ContactDetails contact={registrant} />
          ) : (
            <span className="text-muted">The registry does not say.</span>
          )}
        </Description>
        {contactRoles.slice(1).map((role) => (
          <Description key={role} term={contactRoleNames[role].replace(" contact", "")}>
            {contacts[role]?.name}
          </Description>
        ))}
      </DescriptionList>
    </div>
  );
}
