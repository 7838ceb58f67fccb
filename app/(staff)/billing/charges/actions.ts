"use server";

import { staffAction } from "@/app/_server/staff-action";
import { adjustAccount, adjustmentInput, adjustmentQuery, quoteAdjustment } from "@/lib/accounts/billing/adjust-account";
import { reverseAdjustment, reverseInput } from "@/lib/accounts/billing/reverse-adjustment";

export const adjust = staffAction("billing:write", adjustmentInput, adjustAccount);
export const quote = staffAction("billing:write", adjustmentQuery, quoteAdjustment);
export const reverse = staffAction("billing:write", reverseInput, reverseAdjustment);
