"use server";

import { previewAsSent, startPreview } from "@/lib/bulk/actions/bulk-list-job";
import { checkList, checkListInput } from "@/lib/bulk/actions/check-list";
import { bulkJobInput } from "@/lib/bulk/actions/require-bulk-job";
import { retryBulkJob, retryInput } from "@/lib/bulk/actions/retry-bulk-job";
import { discardPreview, isCancellation, startBulkJob, startInput } from "@/lib/bulk/actions/start-bulk-job";
import { staffAction } from "@/server/staff-action";

export const check = staffAction("portal:read", checkListInput, checkList);
export const preview = staffAction("domains:write", previewAsSent, startPreview);
export const start = staffAction("domains:write", startInput, startBulkJob, { recentSignIn: isCancellation });
export const discard = staffAction("domains:write", bulkJobInput, discardPreview);
export const retry = staffAction("domains:write", retryInput, retryBulkJob);
