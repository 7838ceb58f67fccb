"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect, useState, useTransition } from "react";
import type { z } from "zod";
import { update } from "@/app/(staff)/domains/[name]/actions";
import { Form, SubmitButton } from "@/components/form/form";
import { useWriteForm } from "@/components/operations/use-write-form";
import { WriteError } from "@/components/operations/write-error";
import { DialogButtons } from "@/components/ui/dialog";
import type { updateInput } from "@/lib/domains/update-domain";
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
  const router = useRouter();
  const [opened] = useState({ seen: domain.seen, values: initial });
  const [refreshing, startRefresh] = useTransition();
  const [warned, setWarned] = useState(false);
  const { form, accepted, refused } = useWriteForm<Values>({
    initial,
    action: (values) =>
      update({
        ...changes(values, opened.values),
        key: values.key,
        name: domain.name,
        seen: warned ? domain.seen : opened.seen,
      }),
  });
  const conflictId = refused?.fault?.id === "CHANGED_MEANWHILE" ? refused.id : undefined;
  if (conflictId && !warned) setWarned(true);
  useEffect(() => {
    if (conflictId) startRefresh(() => router.refresh());
  }, [conflictId, router]);

  if (accepted)
    return <WriteResult operation={accepted} doneTitle={doneTitle} codeLabel={domain.policy.transferCode.label} />;
  return (
    <Form form={form} label={label}>
      {!ofLocks && <LockNotice domain={domain} lock="update" />}
      {children(form.values)}
      <WriteError refused={refused} />
      <DialogButtons>
        <SubmitButton disabled={refreshing}>{conflictId ? "Replace it with mine" : label}</SubmitButton>
      </DialogButtons>
    </Form>
  );
}
