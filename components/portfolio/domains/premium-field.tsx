"use client";

import type { ReactNode } from "react";
import { CheckField } from "@/components/ui/check-field";
import { useField } from "@/components/ui/form/form";
import { Notice } from "@/components/ui/notice";
import { formatCents } from "@/lib/platform/money";

/** What to send as `premiumCents`. A tick never carries over to another fee. */
export function agreedPremium(ticked: number | undefined, shown: number | undefined): number | undefined {
  return ticked === shown ? shown : undefined;
}

/** Edits `premiumCents`, for a name whose fee at the registry is `cents`. */
export function PremiumField({ cents }: { cents: number | undefined }): ReactNode {
  const { value, error, set } = useField<number | undefined>("premiumCents");
  if (cents === undefined) return null;
  return (
    <Notice tone="warning" title="This is a premium name">
      <p>The registry charges us {formatCents(cents)} plus GST for this, and may charge as much at each renewal.</p>
      <CheckField
        label="The customer has agreed to the premium price"
        data-field="premiumCents"
        checked={value === cents}
        error={error}
        onChange={(event) => set(event.target.checked ? cents : undefined)}
      />
    </Notice>
  );
}
