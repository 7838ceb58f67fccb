"use client";

import type { ReactNode } from "react";
import { blankChoice, ContactChoice, type ContactChoiceValues } from "@/components/registry/contacts/contact-choice";
import { contactRoleNames } from "@/components/registry/contacts/contact-details";
import { blankContact } from "@/components/registry/contacts/contact-fields";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { hasCodes } from "@/lib/portfolio/domains/code-words";
import { announceFollowers, followersOf } from "@/lib/portfolio/domains/stand-ins";
import { holderName, isSameHolder } from "@/lib/registry/contacts/holder";
import { typedContact } from "@/lib/registry/contacts/typed-contact";
import type { ContactRole, DomainContact } from "@/lib/registry/model";
import { EditForm } from "./edit-form";
import type { EditableDomain } from "./editable-domain";

function choiceOf(held: DomainContact | undefined, role: ContactRole): ContactChoiceValues {
  if (!held || held.isDefault) return blankChoice(role === "registrant" ? "customer" : "default");
  const contact = { ...typedContact(held), ...(!held.address && { address: blankContact.address }) };
  return { use: "details", handleId: held.handleId ?? "", contact };
}

export function ContactDialog({ domain, role }: { domain: EditableDomain; role: ContactRole }): ReactNode {
  const [held, roleName] = [domain.contacts[role], contactRoleNames[role].toLowerCase()];
  const { label, followsHolder } = domain.policy.transferCode;
  const followers =
    role === "registrant" && announceFollowers(followersOf(domain.contacts, domain.policy), domain.policy);
  return (
    <Dialog
      wide
      title={`${contactRoleNames[role]} of ${domain.unicodeName}`}
      description={
        held?.handleId && !held.isDefault
          ? `Only this domain changes. The handle ${held.handleId}, and any other domain that uses it, stays as it is.`
          : "Only this domain changes."
      }
      trigger={
        <Button size="sm" aria-label={`Edit the ${roleName}`}>
          Edit
        </Button>
      }
    >
      <EditForm
        domain={domain}
        label={`Save the ${roleName}`}
        doneTitle={`The ${roleName} is saved`}
        initial={{ contacts: { [role]: choiceOf(held, role) } }}
        changes={({ contacts }, opened) =>
          JSON.stringify(contacts) === JSON.stringify(opened.contacts) ? {} : { contacts }
        }
      >
        {({ contacts }) => {
          const choice = contacts[role];
          const mayMove = role === "registrant" && (choice?.use !== "details" || !isSameHolder(choice.contact, held));
          return (
            <>
              <ContactChoice
                name={`contacts.${role}`}
                role={role}
                policy={domain.policy}
                customerId={domain.customerId ?? undefined}
                detailsLabel="These details…"
              />
              {followers && <p className="text-muted">{followers}</p>}
              {mayMove && (
                <Notice tone="warning" title="A new registrant becomes the domain’s holder">
                  Be sure that {held ? holderName(held) : "the present registrant"} has agreed.{" "}
                  {followsHolder
                    ? `If the name changes, the registry issues a new ${label}, which is shown once, and the old one stops working.`
                    : hasCodes(domain.policy.transferCode) &&
                      `Any ${label} that they have goes on working until you issue a new one.`}
                </Notice>
              )}
            </>
          );
        }}
      </EditForm>
    </Dialog>
  );
}
