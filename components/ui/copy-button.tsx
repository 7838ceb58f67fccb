"use client";

import { Check, Copy } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "./button";

const words = { ready: "Copy", copied: "Copied", failed: "Select it to copy" };

/** `label` names what is copied, for screen readers. */
export function CopyButton({ text, label }: { text: string; label: string }): ReactNode {
  const [state, setState] = useState<keyof typeof words>("ready");
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      setState("copied");
    } catch {
      // Browsers keep the clipboard from pages served over plain HTTP.
      setState("failed");
    }
  }
  return (
    <Button size="sm" icon={state === "copied" ? Check : Copy} onClick={copy} onBlur={() => setState("ready")}>
      <span aria-live="polite">{words[state]}</span>
      <span className="sr-only"> {label}</span>
    </Button>
  );
}
