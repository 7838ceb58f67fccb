"use server";

import { staffAction } from "@/app/_server/staff-action";
import { closeMonth, closingInput } from "@/lib/reconciliation/close-month";
import { fetchInput, fetchNow } from "@/lib/reconciliation/fetch-ledger";
import { enterInvoiceTotal, invoiceTotalInput } from "@/lib/reconciliation/invoice-total";
import { reversalInput, reverseSettlement } from "@/lib/reconciliation/reverse-settlement";
import { settle, settlementInput } from "@/lib/reconciliation/settle";

export const fetchCharges = staffAction("billing:write", fetchInput, fetchNow);
export const enterTotal = staffAction("billing:write", invoiceTotalInput, enterInvoiceTotal);
export const settleCases = staffAction("billing:write", settlementInput, settle);
export const reverse = staffAction("billing:write", reversalInput, reverseSettlement);
export const close = staffAction("billing:write", closingInput, closeMonth);
