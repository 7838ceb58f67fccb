"use client";

import { type ReactNode, useId } from "react";
import { FieldError } from "@/components/ui/field";
import { useField } from "@/components/ui/form/form";
import { Checkbox } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import { formatCents } from "@/lib/platform/money";

/** What to send as `premiumCents`. A tick never carries over to another fee. */
export function agreedPremium(ticked: number | undefined, shown: number | undefined): number | undefined {
  return ticked === shown ? shown : undefined;
}

/** Edits `premiumCents`, for a name whose fee at the registry is `cents`. */
export function PremiumField({ cents }: { cents: number | undefined }): ReactNode {
  const { value, error, set } = useField<number | undefined>("premiumCents");
  const errorId = useId();
  if (cents === undefined) return null;
  return (
    <Notice tone="warning" title="This is a premium name">
      <p>The registry charges us {formatCents(cents)} plus GST for this, and may charge as much at each renewal.</p>
      <Checkbox
        label="The customer has agreed to the premium price"
        data-field="premiumCents"
        checked={value === cents}
        aria-invalid={error ? true : undefined}
        aria-describedby={error && errorId}
        onChange={(event) => set(event.target.checked ? cents : undefined)}
      />
      {error && <FieldError id={errorId}>{error}</FieldError>}
    </Notice>
  );
}
