"use client";

import { type ReactNode, useState } from "react";
import type { z } from "zod";
import { useGuardedWriteForm } from "@/components/registry/operations/use-guarded-write-form";
import { WriteError } from "@/components/registry/operations/write-error";
import { DialogButtons } from "@/components/ui/dialog";
import { Form, SubmitButton } from "@/components/ui/form/form";
import type { updateInput } from "@/lib/portfolio/domains/update-domain";
import { update } from "@/server/actions/portfolio/domains";
import type { EditableDomain } from "./editable-domain";
import { LockNotice } from "./lock-notice";
import { WriteResult } from "./write-result";

interface Props<Values> {
  domain: EditableDomain;
  label: string;
  doneTitle: string;
  initial: Values;
  /** It changes the locks themselves, which no lock forbids. */
  ofLocks?: boolean;
  /** What the values ask for. It is also given the values that the form opened with. */
  changes: (values: Values, opened: Values) => Omit<z.input<typeof updateInput>, "key" | "name" | "seen">;
  children: (values: Values) => ReactNode;
}

/** An edit of one domain, which is not sent over a change that the person has not seen. */
export function EditForm<Values extends object>(props: Props<Values>): ReactNode {
  const { domain, label, doneTitle, initial, ofLocks, changes, children } = props;
  const [opened] = useState(initial);
  const { form, accepted, refused, contested, refreshing } = useGuardedWriteForm({
    initial,
    seen: domain.seen,
    action: (values, seen) => update({ ...changes(values, opened), key: values.key, name: domain.name, seen }),
  });

  if (accepted)
    return <WriteResult operation={accepted} doneTitle={doneTitle} codeLabel={domain.policy.transferCode.label} />;
  return (
    <Form form={form} label={label}>
      {!ofLocks && <LockNotice domain={domain} lock="update" />}
      {children(form.values)}
      <WriteError refused={refused} />
      <DialogButtons>
        <SubmitButton disabled={refreshing}>{contested ? "Replace it with mine" : label}</SubmitButton>
      </DialogButtons>
    </Form>
  );
}
