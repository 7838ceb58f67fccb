"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { formatDate } from "@/components/ui/format-date";
import { Notice } from "@/components/ui/notice";
import { formatCents } from "@/lib/platform/money";
import { spellCount } from "@/lib/platform/spell-count";
import type { CaseView } from "@/lib/reconciliation/matching/list-cases";
import { describeMatch, whyNoOffset } from "@/lib/reconciliation/matching/offset";
import type { Totals } from "@/lib/reconciliation/matching/read-bridge";
import type { Remedy } from "@/lib/reconciliation/matching/steps";
import { settleCases } from "@/server/actions/reconciliation/matching";

interface Props {
  connectionId: string;
  remedy: Remedy;
  caseIds: string[];
  /** What the customers would be charged in all, without GST. */
  cents: number;
  /** Each side's sum for the cases. */
  totals: Totals[];
  /** What they could be matched with. */
  counterparts: CaseView[];
  back: string;
}

function totalsOf({ entries }: CaseView): Totals[] {
  return entries.map(({ side, cents }) => ({
    registryCents: side === "registry" ? cents : 0,
    oursCents: side === "ours" ? cents : 0,
  }));
}

export function SettleForm({ connectionId, remedy, caseIds, cents, totals, counterparts, back }: Props): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    initial: { note: "", counterpart: "" },
    action: ({ key, note, counterpart }) =>
      settleCases({
        key,
        note,
        connectionId,
        remedy,
        quotedCents: cents,
        caseIds: counterpart ? [...caseIds, counterpart] : caseIds,
      }),
    onDone: () => router.push(back),
  });
  const other = counterparts.find(({ id }) => id === form.values.counterpart);
  const matched = remedy === "match" && (other || caseIds.length > 1) && [...totals, ...(other ? totalsOf(other) : [])];
  const doubt = matched && whyNoOffset(matched);
  const labels = {
    charge: `Charge ${formatCents(cents)} plus GST`,
    credit: `Credit ${formatCents(-cents)} plus GST`,
    match: "Match them",
    writeOff: `Write off ${spellCount(caseIds.length, "exception")}`,
  };

  return (
    <Form form={form} label="Settle">
      {counterparts.length > 0 && (
        <ChoiceField
          name="counterpart"
          label="Match with"
          options={counterparts.map(({ id, unicodeName, cents, entries: [entry] }) => ({
            value: id,
            label: `${unicodeName || "No domain"}, ${formatCents(entry?.side === "ours" ? cents : -cents)}`,
            hint: entry && `${entry.what}, ${formatDate(entry.at)}`,
          }))}
        />
      )}
      {remedy === "match" && counterparts.length === 0 && (
        <Notice>The other ledger has no unmatched line in an open month.</Notice>
      )}
      {matched && (
        <Notice tone={doubt ? "warning" : "neutral"}>{doubt || `This matches ${describeMatch(matched)}.`}</Notice>
      )}
      <TextField
        name="note"
        label="Note"
        optional={remedy !== "writeOff" && !doubt}
        hint="For the audit log. Customers do not see it."
      />
      <FormError />
      <div className="flex flex-wrap gap-2">
        <SubmitButton>{labels[remedy]}</SubmitButton>
        <ButtonLink href={back}>Cancel</ButtonLink>
      </div>
    </Form>
  );
}
