import type { SearchParams } from "@/lib/platform/href";

/** What Next.js gives a page whose path has these parameters. They arrive still encoded. */
export interface PageInput<Param extends string> {
  params: Promise<Record<Param, string>>;
  searchParams: SearchParams;
}
