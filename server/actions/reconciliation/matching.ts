"use server";

import { closeMonth, closingInput } from "@/lib/reconciliation/matching/close-month";
import { fetchInput, fetchNow } from "@/lib/reconciliation/matching/fetch-ledger";
import { enterInvoiceTotal, invoiceTotalInput } from "@/lib/reconciliation/matching/invoice-total";
import { reversalInput, reverseSettlement } from "@/lib/reconciliation/matching/reverse-settlement";
import { settle, settlementInput } from "@/lib/reconciliation/matching/settle";
import { staffAction } from "@/server/staff-action";

export const fetchCharges = staffAction("billing:write", fetchInput, fetchNow);
export const enterTotal = staffAction("billing:write", invoiceTotalInput, enterInvoiceTotal);
export const settleCases = staffAction("billing:write", settlementInput, settle);
export const reverse = staffAction("billing:write", reversalInput, reverseSettlement);
export const close = staffAction("billing:write", closingInput, closeMonth);
