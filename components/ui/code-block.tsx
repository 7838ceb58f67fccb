import type { ReactNode } from "react";

/** A long line wraps under its own indent. */
export function CodeBlock({ label, children }: { label: string; children: string }): ReactNode {
  const lines = children.split("\n");
  return (
    <pre
      role="group"
      aria-label={label}
      tabIndex={0}
      className="max-h-96 overflow-auto rounded-md border bg-sunken p-3 font-mono text-xs leading-5 wrap-anywhere whitespace-pre-wrap"
    >
      {lines.length > 2_000
        ? children
        : lines.map((line, index) => {
            const hang = Math.min(line.length - line.trimStart().length, 16) + 4;
            return (
              <span key={index} className="block" style={{ paddingLeft: `${hang}ch`, textIndent: `-${hang}ch` }}>
                {`${line}\n`}
              </span>
            );
          })}
    </pre>
  );
}
