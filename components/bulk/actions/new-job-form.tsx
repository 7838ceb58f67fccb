"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useTransition } from "react";
import { customerValues } from "@/components/accounts/customers/customer-picker";
import { useJob } from "@/components/platform/use-job";
import { nameServerRows } from "@/components/portfolio/delegation/name-server-editor";
import { blankChoice } from "@/components/registry/contacts/contact-choice";
import { Card } from "@/components/ui/card";
import { SelectField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import type { BulkActionType } from "@/lib/bulk/actions/bulk-action";
import type { BulkNames } from "@/lib/bulk/actions/read-names";
import type { Uploaded } from "@/lib/platform/files/uploads";
import { hasCodes } from "@/lib/portfolio/domains/code-words";
import { contactRoles } from "@/lib/registry/model";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { preview } from "@/server/actions/bulk/actions";
import type { Outcome } from "@/server/outcome";
import { ActionFields } from "./action-fields";
import { actionLabels, actionTypes, heldActionTypes } from "./action-labels";
import { type FixedNames, NamesCard } from "./names-card";

const formPaths: Record<string, string> = { uploadId: "upload", contacts: "changing" };

/** The form holds every action's values side by side, so that switching between actions loses nothing. */
function atFormFields<Result>(outcome: Outcome<Result>): Outcome<Result> {
  if (outcome.ok) return outcome;
  const fields = Object.entries(outcome.fields).map(([path, message]): [string, string] => {
    const field = path.replace(/^(action|names)\./, "");
    return [formPaths[field] ?? field, message];
  });
  return { ...outcome, fields: Object.fromEntries(fields) };
}

interface Props {
  policy: ZonePolicy;
  type: BulkActionType;
  fixed?: FixedNames;
  /** Names to begin with. */
  text?: string;
}

export function NewJobForm({ policy, type, fixed, text = "" }: Props): ReactNode {
  const router = useRouter();
  const [leaving, startLeaving] = useTransition();
  const types = (fixed ? heldActionTypes : actionTypes).filter(
    (each) => each !== "privacy" || policy.privacy !== "none",
  );
  const { follow, progress } = useJob("If you leave, the preview will be among the bulk jobs.", false);
  const form = useActionForm({
    initial: {
      type: types.includes(type) ? type : "renew",
      from: "list",
      text,
      upload: undefined as Uploaded | undefined,
      termMonths: policy.terms.offeredMonths.includes(12) ? 12 : policy.terms.minMonths,
      ifSetToCancel: "skip" as const,
      ...customerValues(),
      privacy: false,
      turn: "on" as const,
      nameServers: nameServerRows(),
      changing: { registrant: false, admin: false, technical: false },
      contacts: {
        registrant: blankChoice("customer"),
        admin: blankChoice("default"),
        technical: blankChoice("default"),
      },
    },
    async action({ from, text, upload, changing, contacts, ...values }) {
      const given: BulkNames = from === "file" ? { from, uploadId: upload?.id ?? "" } : { from: "list", text };
      const changed = Object.fromEntries(
        contactRoles.filter((role) => changing[role]).map((role) => [role, contacts[role]]),
      );
      const started = await preview({ action: { ...values, contacts: changed }, names: fixed?.names ?? given });
      return atFormFields(await follow(started));
    },
    onDone: ({ id }) => startLeaving(() => router.push(`/bulk/${id}`)),
  });

  return (
    <Form form={form} label="New bulk job" className="max-w-2xl min-w-0 space-y-4">
      <Card title="What to do">
        <div className="space-y-4">
          <SelectField
            name="type"
            label="Action"
            options={types.map((value) => ({ value, label: actionLabels[value] }))}
          />
          <ActionFields type={form.values.type} policy={policy} />
        </div>
      </Card>
      <NamesCard
        fixed={fixed}
        withCodes={form.values.type === "transfer" && hasCodes(policy.transferCode)}
        codeLabel={policy.transferCode.label}
      />
      {progress}
      <FormError />
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
        <SubmitButton busy={form.pending || leaving}>Preview</SubmitButton>
        <p className="text-muted">Nothing changes until you start it.</p>
      </div>
    </Form>
  );
}
