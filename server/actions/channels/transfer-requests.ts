"use server";

import {
  approvalInput,
  approveRequest,
  declineInput,
  declineRequest,
} from "@/lib/channels/transfer-page/decide-request";
import { answerInput, answerTransfer } from "@/lib/portfolio/transfers/answer-transfer";
import { staffAction } from "@/server/staff-action";

export const approve = staffAction("domains:write", approvalInput, approveRequest);
export const answer = staffAction("domains:write", answerInput, answerTransfer);
export const decline = staffAction("domains:write", declineInput, declineRequest);
