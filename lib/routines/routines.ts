import { checkRenewalTerms } from "@/lib/domains/check-renewal-terms";
import { readBackAll } from "@/lib/domains/read-back";
import { bulkRoutines } from "@/lib/bulk/bulk-routines";
import { sendReferences } from "@/lib/customers/send-references";
import { scrubOldCodes } from "@/lib/operations/evidence";
import type { Routine } from "./routine";

/** In the order in which they run for a day of a sandbox's calendar. */
export const routines: Routine[] = [
  { name: "send references", every: 3, run: sendReferences },
  { name: "read back edits", every: 15, run: readBackAll },
  { name: "check renewal terms", every: "night", eachSandboxDay: true, run: checkRenewalTerms },
  { name: "scrub old codes", every: "night", run: scrubOldCodes },
  ...bulkRoutines,
];
