"use server";

import { assignCustomer, assignmentFormInput } from "@/lib/portfolio/domains/assign-customer";
import { cancelDomain, cancellationFormInput } from "@/lib/portfolio/domains/cancel-domain";
import { atExpiryFormInput, chooseAtExpiry } from "@/lib/portfolio/domains/choose-at-expiry";
import { issueTransferCode, transferCodeInput } from "@/lib/portfolio/domains/issue-transfer-code";
import { pastedDsInput, readPastedDs } from "@/lib/portfolio/domains/read-pasted-ds";
import { refreshDomain, refreshInput } from "@/lib/portfolio/domains/refresh-domain";
import { renewalFormInput, renewDomain } from "@/lib/portfolio/domains/renew-domain";
import { restorationFormInput, restoreDomain } from "@/lib/portfolio/domains/restore-domain";
import { updateDomain, updateInput } from "@/lib/portfolio/domains/update-domain";
import { staffAction } from "@/server/staff-action";

export const renew = staffAction("domains:write", renewalFormInput, renewDomain);
export const update = staffAction("domains:write", updateInput, updateDomain);
export const cancel = staffAction("domains:write", cancellationFormInput, cancelDomain);
export const uncancel = staffAction("domains:write", restorationFormInput, restoreDomain);
export const issueCode = staffAction("domains:write", transferCodeInput, issueTransferCode);
export const changeCustomer = staffAction("domains:write", assignmentFormInput, assignCustomer);
export const changeAtExpiry = staffAction("domains:write", atExpiryFormInput, chooseAtExpiry);
export const refresh = staffAction("domains:write", refreshInput, refreshDomain);
export const readDs = staffAction("domains:write", pastedDsInput, readPastedDs);
