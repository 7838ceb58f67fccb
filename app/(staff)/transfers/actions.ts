"use server";

import { staffAction } from "@/app/_server/staff-action";
import { approvalInput, approveRequest, declineInput, declineRequest } from "@/lib/channels/transfer-page/decide-request";
import { answerInput, answerTransfer } from "@/lib/portfolio/transfers/answer-transfer";

export const approve = staffAction("domains:write", approvalInput, approveRequest);
export const answer = staffAction("domains:write", answerInput, answerTransfer);
export const decline = staffAction("domains:write", declineInput, declineRequest);
