"use client";

import { FileUp } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { useJob } from "@/components/platform/use-job";
import { Button } from "@/components/ui/button";
import { Dialog, DialogButtons } from "@/components/ui/dialog";
import { FileUpload } from "@/components/ui/files/file-upload";
import { callAction } from "@/components/ui/form/call-action";
import type { Uploaded } from "@/lib/platform/files/uploads";
import { start } from "@/server/actions/portfolio/sync";

/** Starts a sync from the registry's own list of our domains. */
export function ListDialog({ connectionId, primary }: { connectionId: string; primary: boolean }): ReactNode {
  const [open, setOpen] = useState(false);
  const router = useRouter();
  const { follow, progress } = useJob("The sync starts once it is read.", false);
  async function begin({ id: uploadId }: Uploaded): Promise<void> {
    const outcome = await follow(await callAction(start, { connectionId, reportOnly: false, uploadId }));
    if (!outcome.ok) throw new Error(outcome.message);
    setOpen(false);
    router.refresh();
  }
  return (
    <Dialog
      title="Sync from the registry’s list"
      description="Download the list of your domains from the registry’s own portal. Rehita takes only the names from it, and asks the registry for the rest. No domain is removed for being left out."
      trigger={
        <Button variant={primary ? "primary" : "secondary"} icon={FileUp}>
          Upload the domain list
        </Button>
      }
      open={open}
      onOpenChange={setOpen}
    >
      <div className="space-y-4">
        <FileUpload label="Choose the list" onUploaded={begin} />
        {progress}
        <DialogButtons close="Close" />
      </div>
    </Dialog>
  );
}
