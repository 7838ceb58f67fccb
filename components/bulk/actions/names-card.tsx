"use client";

import { FileText } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { FileUpload } from "@/components/ui/files/file-upload";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { GroupError, TextareaField } from "@/components/ui/form/fields";
import { useField } from "@/components/ui/form/form";
import type { BulkNames } from "@/lib/bulk/actions/read-names";
import type { Uploaded } from "@/lib/platform/files/uploads";

/** Names that were chosen on the domain list. */
export interface FixedNames {
  names: BulkNames;
  summary: string;
  detail: string;
}

const ways = [
  { value: "list", label: "Paste a list" },
  { value: "file", label: "Upload a file" },
];

/** Edits `from`, `text` and `upload`. */
export function NamesCard({
  fixed,
  withCodes,
  codeLabel,
}: {
  fixed: FixedNames | undefined;
  withCodes: boolean;
  codeLabel: string;
}): ReactNode {
  const from = useField<string>("from").value;
  const upload = useField<Uploaded | undefined>("upload");
  if (fixed) {
    return (
      <Card title="Domains">
        <p className="font-medium">{fixed.summary}</p>
        <p className="mt-1 wrap-anywhere text-muted">{fixed.detail}</p>
      </Card>
    );
  }
  return (
    <Card title="Domains">
      <div className="space-y-4">
        <ChoiceField name="from" label="Where are the names?" options={ways} />
        {from === "list" ? (
          <TextareaField
            name="text"
            label={withCodes ? "Names and UDAIs" : "Names"}
            rows={8}
            hint={withCodes ? `On each line, a name and then its ${codeLabel}.` : "One a line, or with commas between."}
          />
        ) : (
          <div className="space-y-2">
            {upload.value ? (
              <div className="flex items-center gap-3 rounded-lg border bg-sunken px-4 py-3">
                <FileText aria-hidden className="size-4 shrink-0 text-muted" />
                <p className="min-w-0 flex-1 font-medium wrap-anywhere">{upload.value.name}</p>
                <Button size="sm" onClick={() => upload.set(undefined)}>
                  Choose another
                </Button>
              </div>
            ) : (
              <FileUpload onUploaded={upload.set} />
            )}
            <p className="text-xs text-muted">
              It needs a column headed “domain”{withCodes && " and one headed “UDAI”"}. No other column is read.
            </p>
            <GroupError name="upload" />
          </div>
        )}
      </div>
    </Card>
  );
}
