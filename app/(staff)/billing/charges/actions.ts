"use server";

import { staffAction } from "@/app/_server/staff-action";
import { adjustAccount, adjustmentInput } from "@/lib/billing/adjust-account";

export const adjust = staffAction("billing:write", adjustmentInput, adjustAccount);
