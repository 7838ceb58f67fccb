import type { ReactNode } from "react";
import { Warnings } from "@/components/ui/form/warnings";
import { addressWarnings } from "@/lib/portfolio/hosts/glue-warnings";

/** Says which of these addresses cannot work. */
export function GlueWarnings({ addresses }: { addresses: string[] }): ReactNode {
  return <Warnings warnings={addressWarnings(addresses)} />;
}
