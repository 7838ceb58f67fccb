import { FlaskConical } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { NzDate } from "@/components/ui/nz-date";

export function SandboxBanner({ today }: { today: Date }): ReactNode {
  return (
    <section
      aria-label="Sandbox notice"
      className="flex items-center justify-center gap-2 border-b bg-warning-soft px-4 py-1.5 text-xs text-warning"
    >
      <FlaskConical aria-hidden className="size-3.5 shrink-0" />
      <p>
        <strong className="font-semibold">This is a sandbox.</strong>{" "}
        <span className="max-sm:hidden">No name is really registered and no money moves. </span>
        Its date is{" "}
        <Link href="/sandbox" className="font-medium underline underline-offset-2">
          <NzDate value={today} />
        </Link>
        .
      </p>
    </section>
  );
}
