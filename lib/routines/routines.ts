import { scrubOldCodes } from "@/lib/operations/evidence";
import type { Routine } from "./routine";

/** In the order in which they run for a day of a sandbox's calendar. */
export const routines: Routine[] = [{ name: "scrub old codes", every: "night", run: scrubOldCodes }];
