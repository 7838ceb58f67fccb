"use server";

import { invitationInput, inviteAgain, inviteUser } from "@/lib/office/access/invite-user";
import * as users from "@/lib/office/access/manage-users";
import { staffAction } from "@/server/staff-action";

// Otherwise a browser left signed in could make itself an account whose sign-in is fresh.
const recent = { recentSignIn: true } as const;

export const add = staffAction("settings:write", users.newUserInput, users.addUser, recent);
export const invite = staffAction("settings:write", invitationInput, inviteUser, recent);
export const resendInvitation = staffAction("settings:write", users.userInput, inviteAgain, recent);
export const edit = staffAction("settings:write", users.userEditInput, users.editUser, recent);
export const setAccess = staffAction("settings:write", users.userAccessInput, users.setUserAccess, recent);
export const setPassword = staffAction("settings:write", users.userPasswordInput, users.setUserPassword, recent);
export const resetTwoStep = staffAction("settings:write", users.userInput, users.resetTwoStep, recent);
export const unlink = staffAction("settings:write", users.userInput, users.unlinkSingleSignOn, recent);
