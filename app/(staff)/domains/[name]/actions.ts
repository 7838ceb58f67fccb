"use server";

import { staffAction } from "@/app/_server/staff-action";
import { assignCustomer, assignmentFormInput } from "@/lib/domains/assign-customer";
import { cancelDomain, cancellationInput } from "@/lib/domains/cancel-domain";
import { atExpiryFormInput, chooseAtExpiry } from "@/lib/domains/choose-at-expiry";
import { issueTransferCode, transferCodeInput } from "@/lib/domains/issue-transfer-code";
import { pastedDsInput, readPastedDs } from "@/lib/domains/read-pasted-ds";
import { refreshDomain, refreshInput } from "@/lib/domains/refresh-domain";
import { renewalInput, renewDomain } from "@/lib/domains/renew-domain";
import { restorationInput, restoreDomain } from "@/lib/domains/restore-domain";
import { updateDomain, updateInput } from "@/lib/domains/update-domain";

export const renew = staffAction("domains:write", renewalInput, renewDomain);
export const update = staffAction("domains:write", updateInput, updateDomain);
export const cancel = staffAction("domains:write", cancellationInput, cancelDomain);
export const uncancel = staffAction("domains:write", restorationInput, restoreDomain);
export const issueCode = staffAction("domains:write", transferCodeInput, issueTransferCode);
export const changeCustomer = staffAction("domains:write", assignmentFormInput, assignCustomer);
export const changeAtExpiry = staffAction("domains:write", atExpiryFormInput, chooseAtExpiry);
export const refresh = staffAction("domains:write", refreshInput, refreshDomain);
export const readDs = staffAction("domains:write", pastedDsInput, readPastedDs);
