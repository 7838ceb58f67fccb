import type { ReactNode } from "react";
import { ContactDetails, contactRoleNames } from "@/components/contacts/contact-details";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { contactRoles } from "@/lib/registry/model";
import type { DomainCardProps } from "./card-props";

export function ContactsCard({ domain }: DomainCardProps): ReactNode {
  return (
    <Card title="Contacts">
      <div className="grid gap-x-8 gap-y-5 md:grid-cols-3">
        {contactRoles.map((role) => {
          const contact = domain.contacts[role];
          return (
            <div key={role} className="min-w-0 space-y-1.5">
              <div className="flex min-h-5 flex-wrap items-center gap-1.5">
                <h3 className="mr-0.5 text-xs font-medium text-muted">{contactRoleNames[role]}</h3>
                {contact?.handleId && !contact.isDefault && <Badge>{contact.handleId}</Badge>}
                {contact?.isDefault && <Badge>{role === "admin" ? "The registrant" : "Our default"}</Badge>}
                {contact?.privacy && <Badge tone="info">Private</Badge>}
              </div>
              {contact ? <ContactDetails contact={contact} /> : <p className="text-muted">None</p>}
            </div>
          );
        })}
      </div>
    </Card>
  );
}
