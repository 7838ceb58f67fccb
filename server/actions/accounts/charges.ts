"use server";

import {
  adjustAccount,
  adjustmentInput,
  adjustmentQuery,
  quoteAdjustment,
} from "@/lib/accounts/billing/adjust-account";
import { reverseAdjustment, reverseInput } from "@/lib/accounts/billing/reverse-adjustment";
import { staffAction } from "@/server/staff-action";

export const adjust = staffAction("billing:write", adjustmentInput, adjustAccount);
export const quote = staffAction("billing:write", adjustmentQuery, quoteAdjustment);
export const reverse = staffAction("billing:write", reverseInput, reverseAdjustment);
