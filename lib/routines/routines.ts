import { bulkRoutines } from "@/lib/bulk/bulk-routines";
import { sendReferences } from "@/lib/customers/send-references";
import { scrubOldCodes } from "@/lib/operations/evidence";
import type { Routine } from "./routine";

/** In the order in which they run for a day of a sandbox's calendar. */
export const routines: Routine[] = [
  { name: "send references", every: 3, run: sendReferences },
  { name: "scrub old codes", every: "night", run: scrubOldCodes },
  ...bulkRoutines,
];
