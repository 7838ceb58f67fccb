"use client";

import type { ReactNode } from "react";
import { DsEditor, type DsValues } from "@/components/portfolio/delegation/ds-editor";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { Notice } from "@/components/ui/notice";
import { EditForm } from "./edit-form";
import type { EditableDomain } from "./editable-domain";

export function DnssecDialog({ domain }: { domain: EditableDomain }): ReactNode {
  return (
    <Dialog
      wide
      title={`DNSSEC for ${domain.unicodeName}`}
      description="The domain’s DNS host supplies these records. If none matches its keys, the domain stops working."
      trigger={
        <Button size="sm" aria-label="Edit the DS records">
          Edit
        </Button>
      }
    >
      <EditForm<{ dsRecords: DsValues[] }>
        domain={domain}
        label="Save the DS records"
        doneTitle="The DS records are saved"
        initial={{ dsRecords: domain.dsRecords }}
        changes={({ dsRecords }) => ({ dsRecords })}
      >
        {({ dsRecords }) => (
          <>
            <DsEditor name={domain.name} policy={domain.policy} />
            {dsRecords.length === 0 && domain.dsRecords.length > 0 && (
              <Notice tone="warning">Saving with no DS records turns DNSSEC off.</Notice>
            )}
          </>
        )}
      </EditForm>
    </Dialog>
  );
}
