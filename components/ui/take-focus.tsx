"use client";

import { type ReactNode, useEffect, useRef } from "react";

/** For a result that replaces the button which was pressed, so the keyboard and the eye land on it. */
export function TakeFocus({ className, children }: { className?: string; children: ReactNode }): ReactNode {
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => element.current?.focus(), []);
  return (
    <div className={className}>
      <div ref={element} tabIndex={-1} className="space-y-4 outline-none">
        {children}
      </div>
    </div>
  );
}
