import { CirclePause } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";

export function HoldBanner(): ReactNode {
  return (
    <section
      aria-label="Restore notice"
      className="flex items-center justify-center gap-2 border-b bg-danger-soft px-4 py-1.5 text-xs text-danger print:hidden"
    >
      <CirclePause aria-hidden className="size-3.5 shrink-0" />
      <p>
        <strong className="font-semibold">Restored from a backup.</strong> Invoices and outgoing work wait for{" "}
        <Link href="/restored" className="font-medium underline underline-offset-2">
          an admin’s checklist
        </Link>
        .
      </p>
    </section>
  );
}
