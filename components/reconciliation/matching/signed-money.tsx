import type { ReactNode } from "react";
import { formatCents } from "@/lib/platform/money";

/** An amount that is added or taken away. */
export function SignedMoney({ cents }: { cents: number }): ReactNode {
  return <span className="whitespace-nowrap tabular-nums">{`${cents > 0 ? "+" : ""}${formatCents(cents)}`}</span>;
}
