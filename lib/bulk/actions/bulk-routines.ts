import type { Routine } from "@/lib/registry/routines/routine";
import { buildPreviews, openPreviews } from "./build-preview";
import { runBulkJobs } from "./run-bulk-jobs";
import { tidyBulkJobs } from "./tidy-bulk-jobs";

export const bulkRoutines: Routine[] = [
  {
    name: "bulk previews",
    every: 0.5,
    waitsFor: `SELECT FROM "BulkJob" WHERE state = 'checking'`,
    lanes: openPreviews,
    run: buildPreviews,
  },
  {
    name: "bulk jobs",
    every: 0.5,
    waitsFor: `SELECT FROM "BulkJob" WHERE state IN ('running', 'stopping')`,
    run: runBulkJobs,
  },
  { name: "tidy bulk jobs", every: "night", run: tidyBulkJobs },
];
