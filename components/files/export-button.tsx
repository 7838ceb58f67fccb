"use client";

import { Download } from "lucide-react";
import { useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { href, type Query } from "@/components/ui/href";
import type { ExportName } from "@/lib/exports/lists";

/** Downloads every page of the list, under the filter that is in the URL. `of` names what the list belongs to. */
export function ExportButton({ list, of }: { list: ExportName; of?: Query }): ReactNode {
  const filter = { ...Object.fromEntries(useSearchParams()), after: null, before: null, ...of };
  return (
    <ButtonLink href={href(`/api/exports/${list}`, filter)} download icon={Download}>
      Export
    </ButtonLink>
  );
}
