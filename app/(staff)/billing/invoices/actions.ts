"use server";

import { staffAction } from "@/app/_server/staff-action";
import { issueInput, issueInvoices } from "@/lib/accounts/books/issue-invoices";

export const issue = staffAction("billing:write", issueInput, issueInvoices);
