import type { ReactNode } from "react";
import { formatCents } from "@/lib/platform/money";

export function Money({ cents }: { cents: number }): ReactNode {
  return <span className="whitespace-nowrap tabular-nums">{formatCents(cents)}</span>;
}
