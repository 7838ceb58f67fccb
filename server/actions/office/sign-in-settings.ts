"use server";

import { z } from "zod";
import { requirementInput, requireTwoStep } from "@/lib/office/access/access-policy";
import { providerInput, removeProvider, saveProvider } from "@/lib/office/access/sso-provider";
import { staffAction } from "@/server/staff-action";

const recent = { recentSignIn: true } as const;

export const setTwoStepRequired = staffAction("settings:write", requirementInput, requireTwoStep, recent);
export const saveSso = staffAction("settings:write", providerInput, saveProvider, recent);
export const removeSso = staffAction("settings:write", z.looseObject({}), removeProvider, recent);
