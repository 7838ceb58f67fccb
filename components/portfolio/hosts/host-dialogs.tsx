"use client";

import { Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ComponentProps, ReactNode } from "react";
import { AddressFields, addressRows } from "@/components/portfolio/delegation/address-fields";
import type { EditableDomain } from "@/components/portfolio/domains/edit/editable-domain";
import { LockNotice } from "@/components/portfolio/domains/edit/lock-notice";
import { WriteResult } from "@/components/portfolio/domains/edit/write-result";
import { useGuardedWriteForm } from "@/components/registry/operations/use-guarded-write-form";
import { useWriteForm } from "@/components/registry/operations/use-write-form";
import { WriteDialogForm } from "@/components/registry/operations/write-dialog-form";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { TextField } from "@/components/ui/form/fields";
import { verbatim } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import type { ListedHost } from "@/lib/portfolio/hosts/list-hosts";
import { addHost, editHost, removeHost } from "@/server/actions/portfolio/hosts";
import { HostUsers } from "./host-users";

interface Props {
  domain: EditableDomain;
  host: ListedHost;
}

/** It refreshes the page on opening, to say who is affected now, and on closing, which may take its own row away. */
function HostDialog(props: ComponentProps<typeof Dialog>): ReactNode {
  const router = useRouter();
  return <Dialog {...props} onOpenChange={() => router.refresh()} />;
}

function AddForm({ domain }: Pick<Props, "domain">): ReactNode {
  const write = useWriteForm({
    initial: { name: domain.name, host: "", addresses: addressRows() },
    action: addHost,
  });
  if (write.accepted) return <WriteResult operation={write.accepted} doneTitle="The host is added" />;
  return (
    <WriteDialogForm write={write} label="Add the host">
      <LockNotice domain={domain} lock="update" />
      <TextField {...verbatim} name="host" label="Host name" hint={`Such as ns1.${domain.unicodeName}, or just ns1.`} />
      <AddressFields name="addresses" policy={domain.policy} />
    </WriteDialogForm>
  );
}

export function AddHostDialog({ domain }: Pick<Props, "domain">): ReactNode {
  return (
    <HostDialog
      title={`Add a host under ${domain.unicodeName}`}
      description="Any domain can then have it as a name server. This domain’s own name servers stay as they are."
      trigger={
        <Button size="sm" icon={Plus}>
          Add a host
        </Button>
      }
    >
      <AddForm domain={domain} />
    </HostDialog>
  );
}

function EditForm({ domain, host }: Props): ReactNode {
  const write = useGuardedWriteForm({
    initial: { name: domain.name, host: host.host, addresses: addressRows(host.addresses) },
    seen: host.addresses,
    action: (values, seen) => editHost({ ...values, seen }),
  });
  if (write.accepted) return <WriteResult operation={write.accepted} doneTitle="The addresses are saved" />;
  const isUsed = host.usedBy.count > 0;
  return (
    <WriteDialogForm
      write={write}
      label="Save the addresses"
      submit={write.contested ? "Replace it with mine" : undefined}
    >
      <LockNotice domain={domain} lock="update" />
      <Notice
        tone={isUsed ? "warning" : "neutral"}
        title={isUsed ? "This affects every domain that uses it" : "None of our domains uses it"}
      >
        <p>
          {isUsed && (
            <>
              It is a name server of <HostUsers host={host} here={domain.name} />.{" "}
            </>
          )}
          Other registrars’ domains may use it, and the registry does not say which.
        </p>
      </Notice>
      <AddressFields name="addresses" policy={domain.policy} />
    </WriteDialogForm>
  );
}

export function EditHostDialog({ domain, host }: Props): ReactNode {
  return (
    <HostDialog
      title={`Addresses of ${host.unicodeName}`}
      description="A change reaches the DNS when the registry next publishes its zone."
      trigger={
        <Button size="sm" aria-label={`Edit the host ${host.unicodeName}`}>
          Edit
        </Button>
      }
    >
      <EditForm domain={domain} host={host} />
    </HostDialog>
  );
}

function DeleteForm({ domain, host }: Props): ReactNode {
  const write = useGuardedWriteForm({
    initial: { name: domain.name, host: host.host },
    seen: host.addresses,
    action: (values, seen) => removeHost({ ...values, seen }),
  });
  if (write.accepted) return <WriteResult operation={write.accepted} doneTitle="The host is deleted" />;
  if (host.usedBy.count > 0) {
    return (
      <div className="space-y-4">
        <Notice tone="warning" title="It cannot be deleted while it is in use">
          <p>
            It is a name server of <HostUsers host={host} here={domain.name} />. Take it out of the name servers first.
          </p>
        </Notice>
        <DialogButtons close="Back to the domain" />
      </div>
    );
  }
  return (
    <WriteDialogForm write={write} label="Delete the host" close="Not now" danger>
      <LockNotice domain={domain} lock="update" />
      <p>None of our domains uses it. If another registrar’s does, it will not be deleted.</p>
    </WriteDialogForm>
  );
}

export function DeleteHostDialog({ domain, host }: Props): ReactNode {
  return (
    <HostDialog
      title={`Delete ${host.unicodeName}`}
      description="The registry forgets the host and its addresses."
      trigger={
        <Button size="sm" aria-label={`Delete the host ${host.unicodeName}`}>
          Delete
        </Button>
      }
    >
      <DeleteForm domain={domain} host={host} />
    </HostDialog>
  );
}
