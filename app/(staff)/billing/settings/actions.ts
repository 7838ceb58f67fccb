"use server";

import { staffAction } from "@/app/_server/staff-action";
import { saveSeller, saveXeroSettings, sellerInput, xeroInput } from "@/lib/accounts/books/settings";

export const editSeller = staffAction("billing:write", sellerInput, saveSeller);
export const editXero = staffAction("billing:write", xeroInput, saveXeroSettings);
