"use client";

import type { ReactNode } from "react";
import { NameServerEditor, nameServerRows } from "@/components/portfolio/delegation/name-server-editor";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { CheckboxField } from "@/components/ui/form/fields";
import { Notice } from "@/components/ui/notice";
import { EditForm } from "./edit-form";
import type { EditableDomain } from "./editable-domain";

export function NameServersDialog({ domain }: { domain: EditableDomain }): ReactNode {
  return (
    <Dialog
      title={`Name servers of ${domain.unicodeName}`}
      description="A change reaches the DNS when the registry next publishes its zone."
      trigger={
        <Button size="sm" aria-label="Edit the name servers">
          Edit
        </Button>
      }
    >
      <EditForm
        domain={domain}
        label="Save the name servers"
        doneTitle="The name servers are saved"
        initial={{ nameServers: nameServerRows(domain.nameServers), delegated: domain.delegated }}
        changes={({ nameServers, delegated }, opened) => ({
          nameServers: JSON.stringify(nameServers) === JSON.stringify(opened.nameServers) ? undefined : nameServers,
          delegated: delegated === opened.delegated ? undefined : delegated,
        })}
      >
        {() => (
          <>
            {domain.dsRecords.length > 0 && (
              <Notice tone="warning" title="DNSSEC is on">
                New name servers must sign with the same keys, or the domain will stop working. If they do not, remove
                the DS records first.
              </Notice>
            )}
            <NameServerEditor domain={domain} policy={domain.policy} />
            <CheckboxField
              name="delegated"
              label="Delegate the domain"
              hint="Without this the name servers are kept, but left out of the DNS: the website and mail stop."
            />
          </>
        )}
      </EditForm>
    </Dialog>
  );
}
