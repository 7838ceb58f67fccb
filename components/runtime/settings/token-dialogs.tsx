"use client";

import { Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactElement, type ReactNode, useState } from "react";
import { Button } from "@/components/ui/button";
import { CopyButton } from "@/components/ui/copy-button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { Notice } from "@/components/ui/notice";
import { TakeFocus } from "@/components/ui/take-focus";
import { roleNames, roles } from "@/lib/office/access/roles";
import type { TokenRow } from "@/lib/office/tokens/manage-tokens";
import type { Role } from "@/lib/platform/database";
import { create, revoke, setLimit } from "@/server/actions/office/tokens";

const reach: Record<Role, string> = {
  admin: "Every route",
  staff: "Changes domains, handles and customers, and sees prices but cannot list charges",
  billing: "Changes customers, and reads everything",
  readOnly: "Reads everything, and changes nothing",
};
const roleOptions = roles.map((role) => ({ value: role, label: roleNames[role], hint: reach[role] }));

function LimitField(): ReactNode {
  const hint = "Beyond this, the program is told to wait.";
  return <TextField name="requestsPerMinute" label="Requests a minute" inputMode="numeric" hint={hint} />;
}

export function CreateTokenDialog(props: { requestsPerMinute: number }): ReactNode {
  return (
    <Dialog
      title="Create a token"
      description="Whoever has it can act with its role until you revoke it."
      trigger={
        <Button variant="primary" icon={Plus}>
          Create a token
        </Button>
      }
    >
      <NewToken {...props} />
    </Dialog>
  );
}

function NewToken({ requestsPerMinute }: { requestsPerMinute: number }): ReactNode {
  const [token, setToken] = useState<string>();
  const router = useRouter();
  const form = useActionForm({
    initial: { name: "", role: "staff" as Role, requestsPerMinute: String(requestsPerMinute) },
    action: create,
    onDone(created) {
      setToken(created.token);
      router.refresh();
    },
  });
  if (token) {
    return (
      <div className="space-y-4">
        <TakeFocus>
          <Notice tone="success" title="Copy the token now">
            Rehita keeps only its hash, so it cannot be shown again.
          </Notice>
        </TakeFocus>
        <output
          aria-label="Token"
          className="block rounded-md border bg-sunken px-3 py-2 font-mono break-all select-all"
        >
          {token}
        </output>
        <CopyButton text={token} label="the token" />
        <DialogButtons close="Done" />
      </div>
    );
  }
  return (
    <Form form={form} label="Create a token">
      <TextField name="name" label="Name" hint="What will use it, such as Shop. The audit log shows this." />
      <ChoiceField name="role" label="Role" options={roleOptions} />
      <LimitField />
      <FormError />
      <DialogButtons>
        <SubmitButton>Create token</SubmitButton>
      </DialogButtons>
    </Form>
  );
}

export function TokenActions({ token }: { token: TokenRow }): ReactNode {
  const { id, name, ending, requestsPerMinute } = token;
  const button = (words: string): ReactElement => (
    <Button size="sm" variant="ghost" aria-label={`${words}: ${name}, ending in ${ending}`}>
      {words}
    </Button>
  );
  return (
    <div className="flex flex-wrap justify-end gap-1">
      <FormDialog
        title={`Set the limit of ${name}`}
        description="It applies from the next request."
        trigger={button("Set limit")}
        initial={{ id, requestsPerMinute: String(requestsPerMinute) }}
        was={{ requestsPerMinute }}
        action={setLimit}
        submit="Save"
      >
        <LimitField />
      </FormDialog>
      <FormDialog
        title={`Revoke ${name}?`}
        description={`The token that ends in ${ending} stops working at once, and this cannot be undone. Writes that it has already asked for still go ahead.`}
        trigger={button("Revoke")}
        initial={{ id }}
        action={revoke}
        submit="Revoke"
        danger
      />
    </div>
  );
}
