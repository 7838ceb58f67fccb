import type { ReactNode } from "react";

export function Logo(): ReactNode {
  return (
    <span className="inline-flex items-center gap-2 text-base font-semibold tracking-tight">
      <img src="/icon.svg" alt="" width={26} height={26} />
      Rehita
    </span>
  );
}
