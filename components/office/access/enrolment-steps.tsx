"use client";

import { Download } from "lucide-react";
import type { ReactNode } from "react";
import { Button, buttonClasses } from "@/components/ui/button";
import { CopyButton } from "@/components/ui/copy-button";
import { TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { Notice } from "@/components/ui/notice";
import { TakeFocus } from "@/components/ui/take-focus";
import type { Enrolment, RecoveryCodes } from "@/lib/office/access/two-step";
import { finishTwoStep } from "@/server/actions/office/own-account";

interface ScanProps extends Enrolment {
  onDone: (codes: RecoveryCodes) => void;
  onCancel: () => void;
}

export function ScanStep({ secret, qr, onDone, onCancel }: ScanProps): ReactNode {
  const form = useActionForm({ initial: { code: "" }, action: finishTwoStep, onDone });
  return (
    <TakeFocus className="max-w-sm">
      <p>Scan this with an authenticator app on your phone, or with your password manager.</p>
      {/* Black on white in either theme, since not every app reads it the other way round. */}
      <svg
        role="img"
        aria-label="QR code"
        viewBox={`0 0 ${qr.size} ${qr.size}`}
        shapeRendering="crispEdges"
        className="size-52 rounded-lg border"
      >
        <rect width={qr.size} height={qr.size} fill="#fff" />
        <path d={qr.path} fill="#000" />
      </svg>
      <div className="space-y-1.5">
        <p className="text-muted">Or type this key into the app:</p>
        <div className="flex items-center gap-3">
          <output aria-label="Set-up key" className="max-w-[20ch] font-mono select-all">
            {secret.replace(/.{4}(?!$)/g, "$& ")}
          </output>
          <CopyButton text={secret} label="the key" />
        </div>
      </div>
      <Form form={form} label="Finish setting up">
        <TextField
          name="code"
          label="Code from the app"
          hint="Six digits, which change every 30 seconds."
          inputMode="numeric"
          autoComplete="one-time-code"
        />
        <FormError />
        <div className="flex flex-wrap gap-2">
          <SubmitButton>Turn on</SubmitButton>
          <Button onClick={onCancel}>Cancel</Button>
        </div>
      </Form>
    </TakeFocus>
  );
}

export function CodesStep({ codes, busy, onDone }: RecoveryCodes & { busy: boolean; onDone: () => void }): ReactNode {
  const text = `${codes.join("\n")}\n`;
  return (
    <TakeFocus className="max-w-md">
      <Notice tone="warning" title="Save your recovery codes now">
        Each signs you in once if you lose your phone. Keep them apart from it. They will not be shown again.
      </Notice>
      <ul
        aria-label="Recovery codes"
        className="grid gap-x-4 gap-y-1.5 rounded-lg border bg-sunken p-4 text-center font-mono text-[0.8125rem] sm:grid-cols-2"
      >
        {codes.map((code) => (
          <li key={code}>{code}</li>
        ))}
      </ul>
      <div className="flex flex-wrap gap-2">
        <CopyButton text={text} label="the recovery codes" />
        <a
          download="rehita-recovery-codes.txt"
          href={`data:text/plain,${encodeURIComponent(text)}`}
          className={buttonClasses({ size: "sm" })}
        >
          <Download aria-hidden className="size-4" />
          Download
        </a>
      </div>
      <Button variant="primary" busy={busy} onClick={onDone}>
        I have saved them
      </Button>
    </TakeFocus>
  );
}
