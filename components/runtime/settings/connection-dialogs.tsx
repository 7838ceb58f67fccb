"use client";

import { FileUp, KeyRound, Pencil, Plus } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { CheckboxField, SelectField, TextField } from "@/components/ui/form/fields";
import { useField } from "@/components/ui/form/form";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { verbatim } from "@/components/ui/input";
import type { KeyChoice } from "@/lib/portfolio/connections/key-input";
import type { ConnectionForm, ConnectionOffer } from "@/lib/portfolio/connections/list-connections";
import type { StagedKeyInput } from "@/lib/portfolio/connections/rotate-key";
import type { KeyForm, SettingField } from "@/lib/registry/connection-setup";
import { ICANN_NOT_COVERED } from "@/lib/registry/zones/template-words";
import { add, certify, edit, serveZone, stage } from "@/server/actions/portfolio/connections";
import { FileField } from "./file-field";

function newKey({ toGenerate }: KeyForm): KeyChoice {
  const keyValues = Object.fromEntries(toGenerate.map(({ name, options }) => [name, options?.[0]?.value ?? ""]));
  return { source: "generate", keyFile: "", passphrase: "", keyValues };
}

function Fields({ under, fields, stored }: { under: string; fields: SettingField[]; stored?: boolean }): ReactNode {
  return fields.map(({ name: setting, type, label, hint, optional, options = [] }) => {
    const [name, shared] = [`${under}.${setting}`, { label, hint, optional }];
    if (type === "switch") return <CheckboxField key={name} name={name} {...shared} />;
    if (type === "choice") return <SelectField key={name} name={name} options={options} {...shared} />;
    if (type === "text") return <TextField key={name} name={name} {...shared} {...verbatim} />;
    const keep = type === "secret" ? "Leave it blank" : "Choose none";
    const kept = stored && { optional: true, hint: `${hint ?? ""} ${keep} to keep what is stored.` };
    if (type === "files") return <FileField key={name} name={name} multiple {...shared} {...kept} />;
    return <TextField key={name} name={name} type="password" autoComplete="new-password" {...shared} {...kept} />;
  });
}

function KeyFields({ form }: { form: KeyForm }): ReactNode {
  const { value: source } = useField<string>("source");
  const sources = [
    { value: "generate", label: "Generate a key", hint: form.generateHint },
    { value: "upload", label: "Upload a key", hint: "Keep your own copy: Rehita never gives a private key back." },
  ];
  return (
    <>
      <ChoiceField name="source" label="Our key" options={sources} />
      {source === "generate" && <Fields under="keyValues" fields={form.toGenerate} />}
      {/* Hidden rather than removed, so that the file shown is always the file held. */}
      <div hidden={source !== "upload"} className="space-y-4">
        <FileField name="keyFile" label="Private key file" hint={form.fileHint} />
        <TextField name="passphrase" label="Passphrase" type="password" optional hint="Used once, and not kept." />
        <Fields under="keyValues" fields={form.toUpload} />
      </div>
    </>
  );
}

function SettingFields({ fields, stored }: { fields: SettingField[]; stored?: boolean }): ReactNode {
  return (
    <>
      <Fields under="values" {...{ fields, stored }} />
      <TextField
        name="requestsPerSecond"
        label="Requests a second"
        inputMode="numeric"
        hint="The registry’s limit. Leave room for any other tool that uses your account."
      />
      <TextField
        name="billingTimeZone"
        label="Billing time zone"
        hint="Where the registry’s months begin and end. It is fixed once any of its charges are in."
        {...verbatim}
      />
    </>
  );
}

function ZoneField(): ReactNode {
  return (
    <>
      <TextField
        name="zone"
        label="Zone"
        hint="Rehita asks its registry for its rules. Few publish them."
        {...verbatim}
      />
      <CheckboxField
        name="fromTemplate"
        label="If it publishes none, start from the usual gTLD rules"
        hint={`Then check and edit them on the Zones page. ${ICANN_NOT_COVERED}`}
      />
    </>
  );
}

export function AddConnectionDialog({ offer, primary }: { offer: ConnectionOffer; primary: boolean }): ReactNode {
  const { protocol, protocolLabel, zone, form } = offer;
  const title = `Connect ${zone ? `.${zone}` : "another zone"} over ${protocolLabel}`;
  return (
    <FormDialog
      title={title}
      description="Use the details that the registry gave you. You can test them once they are saved."
      trigger={
        <Button variant={primary ? "primary" : "secondary"} icon={Plus}>
          {title}
        </Button>
      }
      initial={{
        protocol,
        zone,
        fromTemplate: false,
        values: form.values,
        requestsPerSecond: String(offer.requestsPerSecond),
        billingTimeZone: form.billingTimeZone,
        ...newKey(form.key),
      }}
      action={add}
      submit="Save connection"
    >
      {!zone && <ZoneField />}
      <SettingFields fields={form.fields} />
      <KeyFields form={form.key} />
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
      initial={{
        connectionId,
        revision,
        values: form.values,
        requestsPerSecond: String(requestsPerSecond),
        billingTimeZone: form.billingTimeZone,
      }}
      action={edit}
      submit="Save connection"
    >
      <SettingFields stored fields={form.fields.filter(({ identifies }) => !(sandbox && identifies))} />
    </FormDialog>
  );
}

export function StageKeyDialog({ connectionId, form }: { connectionId: string; form: KeyForm }): ReactNode {
  return (
    <FormDialog
      title="Stage a new key"
      description="The present key stays in use until the registry accepts the new one, and you switch."
      trigger={<Button icon={KeyRound}>Rotate the {form.noun}</Button>}
      initial={{ connectionId, ...newKey(form) }}
      action={stage}
      submit="Stage key"
    >
      <KeyFields form={form} />
    </FormDialog>
  );
}

export function AddZoneDialog({ connectionId }: { connectionId: string }): ReactNode {
  return (
    <FormDialog
      title="Add a zone"
      description="Another zone at this registry, under the same account. It begins with starter prices."
      trigger={<Button icon={Plus}>Add a zone</Button>}
      initial={{ connectionId, zone: "", fromTemplate: false }}
      action={serveZone}
      submit="Add zone"
    >
      <ZoneField />
    </FormDialog>
  );
}

export function CertificateDialog(key: StagedKeyInput): ReactNode {
  return (
    <FormDialog
      title="Upload the certificate"
      description="The one that the registry issued for this request. Rehita checks that it matches the key."
      trigger={<Button icon={FileUp}>Upload the certificate</Button>}
      initial={{ ...key, certificate: "" }}
      action={certify}
      submit="Save certificate"
    >
      <FileField name="certificate" label="Certificate file" hint="PEM or DER, with any chain." multiple />
    </FormDialog>
  );
}
