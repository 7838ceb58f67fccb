"use server";

import * as tokens from "@/lib/office/tokens/manage-tokens";
import { staffAction } from "@/server/staff-action";

export const create = staffAction("settings:write", tokens.newTokenInput, tokens.createToken, { recentSignIn: true });
export const setLimit = staffAction("settings:write", tokens.tokenLimitInput, tokens.setTokenLimit);
export const revoke = staffAction("settings:write", tokens.tokenInput, tokens.revokeToken);
