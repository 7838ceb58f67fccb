"use server";

import {
  operationInput,
  retryOperation,
  reviewInput,
  settleReview,
  withdrawOperation,
} from "@/lib/registry/operations/intervene";
import { takeIssuedCode } from "@/lib/registry/operations/take-issued-code";
import { staffAction } from "@/server/staff-action";

export const showIssuedCode = staffAction("domains:write", operationInput, takeIssuedCode, { recentSignIn: true });
export const tryNow = staffAction("operations:settle", operationInput, retryOperation);
export const withdraw = staffAction("operations:settle", operationInput, withdrawOperation);
export const settle = staffAction("operations:settle", reviewInput, settleReview);
