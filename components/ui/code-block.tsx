import type { ReactNode } from "react";

export function CodeBlock({ label, children }: { label: string; children: string }): ReactNode {
  return (
    <pre
      role="group"
      aria-label={label}
      tabIndex={0}
      className="max-h-96 overflow-auto rounded-md border bg-sunken p-3 font-mono text-xs leading-5 wrap-anywhere whitespace-pre-wrap"
    >
      {children}
    </pre>
  );
}
