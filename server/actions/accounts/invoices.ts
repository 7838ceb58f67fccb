"use server";

import { invoiceRunJob, issueInput } from "@/lib/accounts/books/issue-invoices";
import { staffAction } from "@/server/staff-action";

export const issue = staffAction("billing:write", issueInput, invoiceRunJob.start);
