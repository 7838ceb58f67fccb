"use client";

import { type ReactNode, useState } from "react";
import type { z } from "zod";
import { useGuardedWriteForm } from "@/components/registry/operations/use-guarded-write-form";
import { WriteDialogForm } from "@/components/registry/operations/write-dialog-form";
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
  const write = useGuardedWriteForm({
    initial,
    seen: domain.seen,
    action: (values, seen) => update({ ...changes(values, opened), key: values.key, name: domain.name, seen }),
  });

  const codeLabel = domain.policy.transferCode.label;
  if (write.accepted) return <WriteResult operation={write.accepted} doneTitle={doneTitle} codeLabel={codeLabel} />;
  return (
    <WriteDialogForm write={write} label={label} submit={write.contested ? "Replace it with mine" : label}>
      {!ofLocks && <LockNotice domain={domain} lock="update" />}
      {children(write.form.values)}
    </WriteDialogForm>
  );
}
