"use client";

import { Download } from "lucide-react";
import { useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { useTypedFilter } from "@/components/ui/typed-filter";
import type { ExportName } from "@/lib/bulk/exports/lists";
import { href, type Query } from "@/lib/platform/href";

/** Downloads every page of a list, under the filter that is on screen. `of` names what the list belongs to. */
export function FilteredDownload({ path, of, children }: { path: string; of?: Query; children: ReactNode }): ReactNode {
  const filter = { ...Object.fromEntries(useSearchParams()), ...useTypedFilter(), after: null, before: null, ...of };
  return (
    <ButtonLink href={href(path, filter)} download icon={Download}>
      {children}
    </ButtonLink>
  );
}

export function ExportButton({ list, of }: { list: ExportName; of?: Query }): ReactNode {
  return (
    <FilteredDownload path={`/api/exports/${list}`} of={of}>
      Export
    </FilteredDownload>
  );
}
