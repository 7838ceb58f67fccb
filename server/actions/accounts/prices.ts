"use server";

import { customerRateInput, setCustomerRate } from "@/lib/accounts/billing/set-customer-rate";
import { gstRateInput, gstWithdrawalInput, setGstRate, withdrawGstRate } from "@/lib/accounts/billing/set-gst-rate";
import { enterPrice, priceInput, withdrawalInput, withdrawPrice } from "@/lib/accounts/billing/set-price";
import { staffAction } from "@/server/staff-action";

export const savePrice = staffAction("billing:write", priceInput, enterPrice);
export const dropPrice = staffAction("billing:write", withdrawalInput, withdrawPrice);
export const saveGstRate = staffAction("billing:write", gstRateInput, setGstRate);
export const dropGstRate = staffAction("billing:write", gstWithdrawalInput, withdrawGstRate);
export const saveCustomerRate = staffAction("billing:write", customerRateInput, setCustomerRate);
