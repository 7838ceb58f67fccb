"use server";

import { staffAction } from "@/app/_server/staff-action";
import { checkList, checkListInput } from "@/lib/bulk/check-list";
import { previewBulkJob, previewInput } from "@/lib/bulk/preview-bulk-job";
import { bulkJobInput } from "@/lib/bulk/require-bulk-job";
import { retryBulkJob, retryInput } from "@/lib/bulk/retry-bulk-job";
import { isCancellation, startBulkJob, startInput } from "@/lib/bulk/start-bulk-job";
import { discardPreview, stopBulkJob } from "@/lib/bulk/stop-bulk-job";

export const check = staffAction("portal:read", checkListInput, checkList);
export const preview = staffAction("domains:write", previewInput, previewBulkJob);
export const start = staffAction("domains:write", startInput, startBulkJob, { recentSignIn: isCancellation });
export const stop = staffAction("domains:write", bulkJobInput, stopBulkJob);
export const discard = staffAction("domains:write", bulkJobInput, discardPreview);
export const retry = staffAction("domains:write", retryInput, retryBulkJob);
