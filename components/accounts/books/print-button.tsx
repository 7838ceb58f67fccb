"use client";

import { Printer } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { useUntilHydrated } from "@/components/ui/use-hydrated";

export function PrintButton(): ReactNode {
  return (
    <Button variant="primary" icon={Printer} {...useUntilHydrated()} onClick={() => window.print()}>
      Print
    </Button>
  );
}
