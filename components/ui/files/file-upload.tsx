"use client";

import clsx from "clsx";
import { FileUp } from "lucide-react";
import { type ReactNode, useId, useState } from "react";
import { followJob } from "@/components/ui/form/follow-job";
import { Notice } from "@/components/ui/notice";
import { Progress } from "@/components/ui/progress";
import { useHydrated } from "@/components/ui/use-hydrated";
import { MAX_FILE_BYTES, TOO_LARGE } from "@/lib/platform/files/limits";
import type { Uploaded } from "@/lib/platform/files/uploads";

type Received = Uploaded & { jobId: string };

/** Unlike fetch, XMLHttpRequest tells how much has been sent. */
function send(file: File, onProgress: (sent: number) => void): Promise<Received> {
  return new Promise((resolve, reject) => {
    if (file.size > MAX_FILE_BYTES) return reject(new Error(TOO_LARGE));
    const request = new XMLHttpRequest();
    request.open("PUT", `/api/uploads?name=${encodeURIComponent(file.name)}`);
    request.responseType = "json";
    request.upload.onprogress = ({ loaded }) => onProgress(loaded);
    request.onerror = () =>
      reject(new Error("The file could not be sent. Check your connection, and choose it again."));
    request.onload = () => {
      if (request.status === 200) return resolve(request.response as Received);
      const problem = request.response as { detail?: string } | null;
      reject(new Error(problem?.detail ?? `The portal answered with an error (${request.status}).`));
    };
    request.send(file);
  });
}

interface Props {
  label?: string;
  /** It shows as busy until this settles, and shows the message of an error that this throws. */
  onUploaded(upload: Uploaded): void | Promise<void>;
}

export function FileUpload({ label = "Choose a file", onUploaded }: Props): ReactNode {
  const id = useId();
  const hydrated = useHydrated();
  const [sending, setSending] = useState<{ file: File; sent: number; note?: string | null }>();
  const [error, setError] = useState<string>();
  const [over, setOver] = useState(false);

  async function take(file: File | undefined): Promise<void> {
    if (!file || sending) return;
    setError(undefined);
    setSending({ file, sent: 0 });
    try {
      const { jobId, ...upload } = await send(file, (sent) => setSending({ file, sent }));
      const read = await followJob(jobId, ({ stage, failure }) =>
        setSending({ file, sent: file.size, note: failure ?? (stage?.startsWith("Waiting") ? `${stage}.` : null) }),
      );
      if (!read.ok) throw new Error(read.message);
      await onUploaded(upload);
    } catch (failure) {
      setError((failure as Error).message);
    } finally {
      setSending(undefined);
    }
  }

  return (
    <div className="space-y-3">
      <div
        className={clsx(
          "relative grid justify-items-center gap-1 rounded-lg border border-dashed px-4 py-8 text-center transition-colors",
          "outline-offset-2 outline-accent hover:bg-hover has-focus-visible:outline-2",
          over ? "border-accent bg-hover" : "border-line-strong",
        )}
      >
        <FileUp aria-hidden className="mb-1 size-6 text-muted" />
        <p>
          <label htmlFor={id} className="font-medium text-accent">
            {label}
          </label>{" "}
          or drop it here
        </p>
        <p id={`${id}-hint`} className="text-muted">
          CSV or .xlsx, up to 100 MB and 1,000,000 rows
        </p>
        <input
          id={id}
          type="file"
          disabled={!hydrated}
          aria-describedby={`${id}-hint`}
          className="absolute inset-0 size-full cursor-pointer opacity-0"
          onDragEnter={() => setOver(true)}
          onDragLeave={() => setOver(false)}
          onDrop={() => setOver(false)}
          onChange={({ target }) => {
            void take(target.files?.[0]);
            // So that the same file can be chosen again once it is mended.
            target.value = "";
          }}
        />
      </div>
      {sending && (
        <div role="status" className="space-y-1.5">
          <p className="wrap-anywhere text-muted">
            {sending.sent < sending.file.size ? "Sending" : "Reading"} {sending.file.name}… {sending.note}
          </p>
          <Progress label="Upload" value={sending.sent} max={sending.file.size} />
        </div>
      )}
      {error && <Notice tone="danger">{error}</Notice>}
    </div>
  );
}
