"use client";

import { KeyRound, Pencil, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { add, edit, stage } from "@/app/(staff)/settings/connections/actions";
import { ChoiceField } from "@/components/form/choice-field";
import { CheckboxField, TextField } from "@/components/form/fields";
import { useField } from "@/components/form/form";
import { Button } from "@/components/ui/button";
import { verbatim } from "@/components/ui/input";
import type { KeyChoice } from "@/lib/connections/key-input";
import type { ConnectionForm, ConnectionOffer } from "@/lib/connections/list-connections";
import type { SettingField } from "@/lib/registry/connection-setup";
import { FileField } from "./file-field";
import { FormDialog } from "./form-dialog";

const newKey: KeyChoice = { source: "generate", keyFile: "", passphrase: "" };

const sources = [
  { value: "generate", label: "Generate a key", hint: "It is made on the server, and never leaves it." },
  { value: "upload", label: "Upload a key", hint: "Keep your own copy: Rehita never gives a private key back." },
];

function KeyFields(): ReactNode {
  const { value: source } = useField<string>("source");
  return (
    <>
      <ChoiceField name="source" label="Our key" options={sources} />
      {/* Hidden rather than removed, so that the file shown is always the file held. */}
      <div hidden={source !== "upload"} className="space-y-4">
        <FileField name="keyFile" label="Private key file" hint="As gpg --export-secret-keys writes it." />
        <TextField name="passphrase" label="Passphrase" type="password" optional hint="Used once, and not kept." />
      </div>
    </>
  );
}

function SettingFields({ fields, stored }: { fields: SettingField[]; stored?: boolean }): ReactNode {
  return (
    <>
      {fields.map(({ name: setting, type, label, hint, optional }) => {
        const [name, shared] = [`values.${setting}`, { label, hint, optional }];
        if (type === "switch") return <CheckboxField key={name} name={name} {...shared} />;
        if (type === "text") return <TextField key={name} name={name} {...shared} {...verbatim} />;
        const kept = stored && { optional: true, hint: `${hint ?? ""} Choose none to keep what is stored.` };
        return <FileField key={name} name={name} multiple {...shared} {...kept} />;
      })}
      <TextField
        name="requestsPerSecond"
        label="Requests a second"
        inputMode="numeric"
        hint="The registry’s limit. Leave room for any other tool that uses your account."
      />
    </>
  );
}

export function AddConnectionDialog({ offer }: { offer: ConnectionOffer }): ReactNode {
  const { protocol, protocolLabel, zone, form } = offer;
  const title = `Connect .${zone} over ${protocolLabel}`;
  return (
    <FormDialog
      title={title}
      description="Use the details that the registry gave you. You can test them once they are saved."
      trigger={
        <Button variant="primary" icon={Plus}>
          {title}
        </Button>
      }
      initial={{ protocol, zone, values: form.values, requestsPerSecond: "15", ...newKey }}
      action={add}
      submit="Save connection"
    >
      <SettingFields fields={form.fields} />
      <KeyFields />
    </FormDialog>
  );
}

interface EditProps {
  connectionId: string;
  revision: number;
  requestsPerSecond: number;
  form: ConnectionForm;
  sandbox: boolean;
}

export function EditConnectionDialog({
  form,
  sandbox,
  connectionId,
  revision,
  requestsPerSecond,
}: EditProps): ReactNode {
  return (
    <FormDialog
      title="Edit the connection"
      description={
        sandbox
          ? "A sandbox connects only to its own registry, so its address and account are fixed."
          : "It applies from the next request. Writes that are waiting go by the new settings."
      }
      trigger={<Button icon={Pencil}>Edit</Button>}
      initial={{ connectionId, revision, values: form.values, requestsPerSecond: String(requestsPerSecond) }}
      action={edit}
      submit="Save connection"
    >
      <SettingFields stored fields={form.fields.filter(({ identifies }) => !(sandbox && identifies))} />
    </FormDialog>
  );
}

export function StageKeyDialog({ connectionId }: { connectionId: string }): ReactNode {
  return (
    <FormDialog
      title="Stage a new key"
      description="The present key goes on signing until the registry has added the new one, and you switch."
      trigger={<Button icon={KeyRound}>Rotate the key</Button>}
      initial={{ connectionId, ...newKey }}
      action={stage}
      submit="Stage key"
    >
      <KeyFields />
    </FormDialog>
  );
}
