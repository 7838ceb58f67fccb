"use server";

import { saveSeller, saveXeroSettings, sellerInput, xeroInput } from "@/lib/accounts/books/settings";
import { staffAction } from "@/server/staff-action";

export const editSeller = staffAction("billing:write", sellerInput, saveSeller);
export const editXero = staffAction("billing:write", xeroInput, saveXeroSettings);
