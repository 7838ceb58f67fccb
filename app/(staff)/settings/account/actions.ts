"use server";

import { staffAction } from "@/app/_server/staff-action";
import { auth } from "@/app/_server/auth";
import { changeOwnPassword, ownPasswordInput } from "@/lib/access/change-own-password";

export const changePassword = staffAction("portal:read", ownPasswordInput, async (portal, actor, input) =>
  changeOwnPassword(portal, actor, input, (await auth())?.user?.id),
);
