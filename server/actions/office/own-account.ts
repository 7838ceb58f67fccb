"use server";

import { z } from "zod";
import { changeOwnPassword, ownPasswordInput } from "@/lib/office/access/change-own-password";
import { confirmIdentity, proofInput, proofNeeded } from "@/lib/office/access/confirm-identity";
import { RECENT_MINUTES } from "@/lib/office/access/sessions";
import * as twoStep from "@/lib/office/access/two-step";
import { auth } from "@/server/auth";
import { currentSession } from "@/server/require-staff";
import { staffAction } from "@/server/staff-action";

const nothing = z.looseObject({});
const recent = { recentSignIn: true } as const;
const enrolling = { whileEnrolling: true } as const;

async function sessionId(): Promise<string> {
  return (await auth())?.user?.id ?? "";
}

export const changePassword = staffAction("portal:read", ownPasswordInput, async (portal, actor, input) =>
  changeOwnPassword(portal, actor, input, await sessionId()),
);

export const howToConfirm = staffAction(
  "portal:read",
  nothing,
  async (portal) => ({
    ...(await proofNeeded(portal, await sessionId())),
    recent: (await currentSession())?.recent ?? false,
    minutes: RECENT_MINUTES,
  }),
  enrolling,
);
export const confirm = staffAction(
  "portal:read",
  proofInput,
  async (portal, _actor, input) => confirmIdentity(portal, await sessionId(), input),
  enrolling,
);

export const beginTwoStep = staffAction(
  "portal:read",
  nothing,
  async (portal, actor) => twoStep.beginEnrolment(portal, actor, await sessionId()),
  { ...recent, ...enrolling },
);
export const finishTwoStep = staffAction(
  "portal:read",
  twoStep.enrolmentInput,
  async (portal, actor, input) => twoStep.finishEnrolment(portal, actor, input, await sessionId()),
  { ...recent, ...enrolling },
);
export const newRecoveryCodes = staffAction("portal:read", nothing, twoStep.renewRecoveryCodes, recent);
export const endTwoStep = staffAction(
  "portal:read",
  nothing,
  async (portal, actor) => twoStep.turnOffTwoStep(portal, actor, await sessionId()),
  recent,
);
