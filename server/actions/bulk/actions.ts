"use server";

import { checkList, checkListInput } from "@/lib/bulk/actions/check-list";
import { previewBulkJob, previewInput } from "@/lib/bulk/actions/preview-bulk-job";
import { bulkJobInput } from "@/lib/bulk/actions/require-bulk-job";
import { retryBulkJob, retryInput } from "@/lib/bulk/actions/retry-bulk-job";
import { isCancellation, startBulkJob, startInput } from "@/lib/bulk/actions/start-bulk-job";
import { discardPreview, stopBulkJob } from "@/lib/bulk/actions/stop-bulk-job";
import { staffAction } from "@/server/staff-action";

export const check = staffAction("portal:read", checkListInput, checkList);
export const preview = staffAction("domains:write", previewInput, previewBulkJob);
export const start = staffAction("domains:write", startInput, startBulkJob, { recentSignIn: isCancellation });
export const stop = staffAction("domains:write", bulkJobInput, stopBulkJob);
export const discard = staffAction("domains:write", bulkJobInput, discardPreview);
export const retry = staffAction("domains:write", retryInput, retryBulkJob);
