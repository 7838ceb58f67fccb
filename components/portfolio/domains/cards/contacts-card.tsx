import type { ReactNode } from "react";
import { ContactDialog } from "@/components/portfolio/domains/edit/contact-dialog";
import { editableDomain } from "@/components/portfolio/domains/edit/editable-domain";
import { PrivacyDialog } from "@/components/portfolio/domains/edit/privacy-dialog";
import { ContactDetails, contactRoleNames } from "@/components/registry/contacts/contact-details";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Link } from "@/components/ui/link";
import { contactRoles } from "@/lib/registry/model";
import type { DomainCardProps } from "./card-props";

export function ContactsCard({ domain, canWrite }: DomainCardProps): ReactNode {
  const editable = editableDomain(domain, canWrite);
  const { privacy, contacts: rules } = domain.policy;
  return (
    <Card
      title="Contacts"
      description={
        privacy === "domain" &&
        (domain.privacy ? "Privacy is on: the Whois withholds every address and phone number." : "Privacy is off.")
      }
      actions={editable && privacy !== "none" && <PrivacyDialog domain={editable} />}
    >
      <div className="grid gap-x-8 gap-y-5 md:grid-cols-3">
        {contactRoles
          .filter((role) => rules.roles.includes(role))
          .map((role) => {
            const contact = domain.contacts[role];
            return (
              <div key={role} className="flex min-w-0 flex-col gap-1.5">
                <div className="flex min-h-5 flex-wrap items-center gap-1.5">
                  <h3 className="mr-0.5 text-xs font-medium text-muted">{contactRoleNames[role]}</h3>
                  {contact?.handleId && !contact.isDefault && (
                    <Link
                      href={`/handles/${encodeURIComponent(contact.handleId)}`}
                      className="inline-flex min-h-6 items-center link font-mono text-xs"
                    >
                      {contact.handleId}
                    </Link>
                  )}
                  {contact?.isDefault && (
                    <Badge>
                      {role === "admin" || rules.technicalStandIn === "registrant" ? "The registrant" : "Our default"}
                    </Badge>
                  )}
                  {contact?.privacy && <Badge tone="info">Private</Badge>}
                </div>
                {contact ? <ContactDetails contact={contact} /> : <p className="text-muted">None</p>}
                {editable && (
                  <div className="mt-auto pt-1.5">
                    <ContactDialog domain={editable} role={role} />
                  </div>
                )}
              </div>
            );
          })}
      </div>
    </Card>
  );
}
