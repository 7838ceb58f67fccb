"use server";

import { staffAction } from "@/app/_server/staff-action";
import * as tokens from "@/lib/office/tokens/manage-tokens";

export const create = staffAction("settings:write", tokens.newTokenInput, tokens.createToken, { recentSignIn: true });
export const setLimit = staffAction("settings:write", tokens.tokenLimitInput, tokens.setTokenLimit);
export const revoke = staffAction("settings:write", tokens.tokenInput, tokens.revokeToken);
