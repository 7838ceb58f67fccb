"use server";

import { staffAction } from "@/app/_server/staff-action";
import * as users from "@/lib/access/manage-users";

export const add = staffAction("settings:write", users.newUserInput, users.addUser);
export const edit = staffAction("settings:write", users.userEditInput, users.editUser);
export const setAccess = staffAction("settings:write", users.userAccessInput, users.setUserAccess);
export const setPassword = staffAction("settings:write", users.userPasswordInput, users.setUserPassword);
