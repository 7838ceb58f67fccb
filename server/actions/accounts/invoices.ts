"use server";

import { issueInput, issueInvoices } from "@/lib/accounts/books/issue-invoices";
import { staffAction } from "@/server/staff-action";

export const issue = staffAction("billing:write", issueInput, issueInvoices);
