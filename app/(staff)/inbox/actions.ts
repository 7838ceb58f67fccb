"use server";

import { staffAction } from "@/app/_server/staff-action";
import { messageCodeInput, revealMessageCode } from "@/lib/portfolio/messages/get-message";
import {
  allHandledInput,
  handledInput,
  markAllHandled,
  markHandled,
  markRead,
  readInput,
} from "@/lib/portfolio/messages/mark-messages";

export const setRead = staffAction("messages:handle", readInput, markRead);
export const setHandled = staffAction("messages:handle", handledInput, markHandled);
export const handleAll = staffAction("messages:handle", allHandledInput, markAllHandled);
export const showCode = staffAction("domains:write", messageCodeInput, revealMessageCode, { recentSignIn: true });
