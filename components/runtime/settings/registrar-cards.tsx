import type { ReactNode } from "react";
import { ContactDetails } from "@/components/registry/contacts/contact-details";
import { OperationNotice } from "@/components/registry/operations/operation-notice";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { ActionButton } from "@/components/ui/form/action-button";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { NzDate } from "@/components/ui/nz-date";
import { registrarContactNames } from "@/lib/portfolio/registrar/contact-names";
import type { AccountView } from "@/lib/portfolio/registrar/list-accounts";
import { typedContact } from "@/lib/registry/contacts/typed-contact";
import { type RegistrarRole, registrarRoles } from "@/lib/registry/registrar";
import { refresh } from "@/server/actions/portfolio/registrar";
import { RegistrarContactDialog, RegistrarUrlDialog } from "./registrar-dialogs";

const purposes: Record<RegistrarRole, string> = {
  public: "Anyone sees it in the Whois of your domains.",
  registry: "The registry writes here about its service.",
  technical: "It stands in on every domain that names none.",
};

export function RegistrarCards({ account, editable }: { account: AccountView; editable: boolean }): ReactNode {
  const { connectionId, connectionName, held, pending } = account;
  const readAgain = (
    <ActionButton action={refresh} input={{ connectionId }}>
      Read from the registry
    </ActionButton>
  );
  if (!held) {
    return (
      <Card title={connectionName} actions={readAgain}>
        <p className="text-muted">The registry has not yet given us your details.</p>
      </Card>
    );
  }
  const { name, registrarId, accountReference, url, contacts } = held.registrar;
  return (
    <>
      {pending && <OperationNotice operation={pending} />}
      {pending && <LiveRefresh />}
      <Card
        title={`${name === registrarId ? `Registrar ${name}` : name} at ${connectionName}`}
        description={
          contacts ? "Only the registry can change your name." : "Your details are kept in the registry’s own portal."
        }
        actions={
          <>
            {readAgain}
            {editable && contacts && <RegistrarUrlDialog connectionId={connectionId} url={url ?? ""} />}
          </>
        }
      >
        <DescriptionList>
          <Description term="Registrar id">{registrarId}</Description>
          <Description term="Account">{accountReference}</Description>
          <Description term="Website">{url ?? (contacts && "None")}</Description>
          <Description term="Last read">
            <NzDate value={held.observedAt} time />
          </Description>
        </DescriptionList>
      </Card>
      {contacts && (
        <div className="grid gap-4 xl:grid-cols-3">
          {registrarRoles.map((role) => (
            <Card
              key={role}
              title={registrarContactNames[role]}
              description={purposes[role]}
              actions={
                editable && (
                  <RegistrarContactDialog
                    {...{ connectionId, role }}
                    name={registrarContactNames[role]}
                    description={purposes[role]}
                    contact={typedContact(contacts[role])}
                  />
                )
              }
            >
              <ContactDetails contact={contacts[role]} />
              {contacts[role].handleId && (
                <p className="mt-2 text-xs text-muted">
                  From the handle {contacts[role].handleId}. An edit here parts it from that handle.
                </p>
              )}
            </Card>
          ))}
        </div>
      )}
    </>
  );
}
