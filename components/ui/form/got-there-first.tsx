"use client";

import type { ComponentProps, ReactNode } from "react";
import { SubmitButton, useField } from "@/components/ui/form/form";
import { Notice } from "@/components/ui/notice";

/** Shows an edit's error at "anyway": that somebody else changed the record after the form opened. */
export function GotThereFirst(): ReactNode {
  const { error } = useField("anyway");
  return (
    <div data-field="anyway" data-error={error && ""} tabIndex={-1} className="outline-none empty:hidden">
      {error && (
        <Notice tone="warning" title="Not saved yet">
          <p>{error}</p>
          <p>If you save anyway, only the fields that you changed are replaced.</p>
        </Notice>
      )}
    </div>
  );
}

export function SaveButton({ children, ...button }: ComponentProps<typeof SubmitButton>): ReactNode {
  return <SubmitButton {...button}>{useField("anyway").error ? "Save anyway" : children}</SubmitButton>;
}
