"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Field } from "@/components/ui/field";
import { FileUpload } from "@/components/ui/files/file-upload";
import { callAction } from "@/components/ui/form/call-action";
import { type Option, Select } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import type { Uploaded } from "@/lib/platform/files/uploads";
import { formatCents } from "@/lib/platform/money";
import { spellCount } from "@/lib/platform/spell-count";
import type { Inspection, StatementPreview } from "@/lib/reconciliation/statements/import-statement";
import { inspect } from "@/server/actions/reconciliation/statements";
import { StatementForm } from "./statement-form";

export function StatementImport({ connections, first }: { connections: Option[]; first?: string }): ReactNode {
  const router = useRouter();
  const [connectionId, setConnectionId] = useState(
    (connections.find(({ value }) => value === first) ?? connections[0])?.value ?? "",
  );
  const [chosen, setChosen] = useState<{ upload: Uploaded; inspection: Inspection }>();
  const [imported, setImported] = useState<StatementPreview>();

  async function open(upload: Uploaded, sheet?: string): Promise<void> {
    setImported(undefined);
    const outcome = await callAction(inspect, { connectionId, uploadId: upload.id, sheet });
    if (!outcome.ok) throw new Error(outcome.message);
    setChosen({ upload, inspection: outcome.result });
  }

  if (chosen) {
    return (
      <StatementForm
        key={chosen.inspection.layout.sheet}
        connectionId={connectionId}
        {...chosen}
        onSheet={(sheet) => open(chosen.upload, sheet)}
        onBack={() => setChosen(undefined)}
        onImported={(result) => {
          setImported(result);
          setChosen(undefined);
          router.refresh();
        }}
      />
    );
  }
  return (
    <>
      {imported && (
        <Notice
          tone="success"
          title={`Added ${spellCount(imported.added, "line")} to the registry’s ledger`}
          actions={
            <ButtonLink size="sm" href="/billing">
              Reconcile
            </ButtonLink>
          }
        >
          They come to {formatCents(imported.addedCents)} plus GST.
          {imported.known > 0 && ` The ledger had the other ${spellCount(imported.known, "line")} already.`}
        </Notice>
      )}
      <Card
        title="Import a statement"
        description="Each line needs a date, a domain and an amount. You will see a preview first."
      >
        <div className="space-y-4">
          {connections.length > 1 && (
            <Field label="Registry" className="sm:max-w-xs">
              {(control) => (
                <Select
                  {...control}
                  options={connections}
                  value={connectionId}
                  onChange={({ target }) => setConnectionId(target.value)}
                />
              )}
            </Field>
          )}
          <FileUpload onUploaded={open} />
        </div>
      </Card>
    </>
  );
}
