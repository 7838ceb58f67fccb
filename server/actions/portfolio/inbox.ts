"use server";

import { messageCodeInput, revealMessageCode } from "@/lib/portfolio/messages/get-message";
import {
  allHandledInput,
  handledInput,
  markAllHandled,
  markHandled,
  markRead,
  readInput,
} from "@/lib/portfolio/messages/mark-messages";
import { staffAction } from "@/server/staff-action";

export const setRead = staffAction("messages:handle", readInput, markRead);
export const setHandled = staffAction("messages:handle", handledInput, markHandled);
export const handleAll = staffAction("messages:handle", allHandledInput, markAllHandled);
export const showCode = staffAction("domains:write", messageCodeInput, revealMessageCode, { recentSignIn: true });
