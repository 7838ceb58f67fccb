"use client";

import { type ReactNode, useState } from "react";
import { Card } from "@/components/ui/card";
import { FileUpload } from "@/components/ui/files/file-upload";
import { callAction } from "@/components/ui/form/call-action";
import type { ImportField, ImportKind } from "@/lib/bulk/imports/fields";
import type { Layout } from "@/lib/platform/files/find-layout";
import type { Uploaded } from "@/lib/platform/files/uploads";
import { inspect } from "@/server/actions/bulk/imports";
import { MappingForm } from "./mapping-form";

const hints: Record<ImportKind, string> = {
  domains:
    "A column headed “domain” is enough. Add a UDAI to transfer a domain in, and a reference or email address to give it a customer. Nothing is ever registered.",
  customers:
    "Each needs a name and an email address. Where one that we already have differs from the file, the preview shows how, and you choose whether to update them.",
};

export function NewImport({ kind }: { kind: ImportKind }): ReactNode {
  const [chosen, setChosen] = useState<{ upload: Uploaded; layout: Layout<ImportField> }>();

  async function open(upload: Uploaded, sheet?: string): Promise<void> {
    const outcome = await callAction(inspect, { kind, uploadId: upload.id, sheet });
    if (!outcome.ok) throw new Error(outcome.message);
    setChosen({ upload, layout: outcome.result });
  }

  if (!chosen) {
    return (
      <Card title={`Import ${kind}`} description={hints[kind]}>
        <FileUpload onUploaded={open} />
      </Card>
    );
  }
  return (
    <MappingForm
      key={chosen.layout.sheet}
      kind={kind}
      {...chosen}
      onSheet={(sheet) => open(chosen.upload, sheet)}
      onBack={() => setChosen(undefined)}
    />
  );
}
