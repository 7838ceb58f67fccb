"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { Notice } from "@/components/ui/notice";
import type { StagedKeyInput } from "@/lib/portfolio/connections/rotate-key";
import type { KeyForm } from "@/lib/registry/connection-setup";
import type { Fault } from "@/lib/registry/model";
import { addAtSandbox, discard, switchKey } from "@/server/actions/portfolio/connections";
import { CertificateDialog } from "./connection-dialogs";
import { FaultNotice } from "./fault-notice";

interface Props {
  staged: StagedKeyInput;
  sandbox: boolean;
  noun: KeyForm["noun"];
  /** Its certificate has still to come. */
  requested: boolean;
}

/** What is left of a rotation: have the registry accept the key, then switch to it. */
export function StagedKeySteps({ staged, sandbox, noun, requested }: Props): ReactNode {
  const router = useRouter();
  const [fault, setFault] = useState<Fault>();
  const [added, setAdded] = useState(false);
  const switching = useActionForm({
    initial: staged,
    action: switchKey,
    onDone: (found) => (found.ok ? router.refresh() : setFault(found.fault)),
  });
  const adding = useActionForm({
    initial: staged,
    action: addAtSandbox,
    onDone() {
      setAdded(true);
      setFault(undefined);
      router.refresh();
    },
  });
  return (
    <ol className="mt-4 list-decimal space-y-4 border-t pt-4 pl-5 marker:text-muted">
      <li className="space-y-2">
        <p>
          {noun === "key"
            ? "Send the public key to the registry, and ask them to add it beside the present one."
            : requested
              ? "Send the certificate request to the registry, and upload the certificate that comes back."
              : "Its certificate is here, and matches the key."}
        </p>
        {requested && <CertificateDialog {...staged} />}
        {sandbox && (noun === "key" || requested) && (
          <Form form={adding} label="Add the key at the sandbox" className="space-y-2">
            <SubmitButton variant="secondary">
              Have the sandbox’s registry {requested ? "issue" : "add"} it
            </SubmitButton>
            <FormError />
            {added && <Notice tone="success" title="The sandbox’s registry has added the key" />}
          </Form>
        )}
      </li>
      <li className="space-y-2">
        <p>
          Rehita tests the new key, and switches only if it passes. The old key is then deleted for good, so ask the
          registry to remove it too.
        </p>
        <Form form={switching} label="Switch keys" className="space-y-2">
          {fault && !switching.pending && <FaultNotice title="Not switched: the test failed" fault={fault} />}
          <FormError />
          <div className="flex flex-wrap gap-2">
            <SubmitButton>Test and switch</SubmitButton>
            <FormDialog
              title="Discard the staged key?"
              description="It is deleted for good, even if the registry has added it. The key in use is not affected."
              trigger={<Button variant="danger">Discard</Button>}
              initial={staged}
              action={discard}
              submit="Discard key"
              danger
            />
          </div>
        </Form>
      </li>
    </ol>
  );
}
