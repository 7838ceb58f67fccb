"use server";

import { addCertificate, certificateInput } from "@/lib/portfolio/connections/add-certificate";
import { testConnection } from "@/lib/portfolio/connections/check-connection";
import {
  addConnection,
  addZone,
  connectionEditInput,
  editConnection,
  newConnectionInput,
  newZoneInput,
} from "@/lib/portfolio/connections/edit-connection";
import { connectionInput } from "@/lib/portfolio/connections/require-connection";
import {
  discardStagedKey,
  stagedKeyInput,
  stageKey,
  stagingInput,
  switchToStagedKey,
} from "@/lib/portfolio/connections/rotate-key";
import { addStagedKeyAtSandbox } from "@/lib/runtime/sandbox/add-staged-key";
import { staffAction } from "@/server/staff-action";

export const add = staffAction("settings:write", newConnectionInput, addConnection, { recentSignIn: true });
export const serveZone = staffAction("settings:write", newZoneInput, addZone);
export const certify = staffAction("settings:write", certificateInput, addCertificate, { recentSignIn: true });
export const edit = staffAction("settings:write", connectionEditInput, editConnection, { recentSignIn: true });
export const test = staffAction("settings:write", connectionInput, testConnection);
export const stage = staffAction("settings:write", stagingInput, stageKey, { recentSignIn: true });
export const discard = staffAction("settings:write", stagedKeyInput, discardStagedKey);
export const switchKey = staffAction("settings:write", stagedKeyInput, switchToStagedKey, { recentSignIn: true });
export const addAtSandbox = staffAction("settings:write", stagedKeyInput, addStagedKeyAtSandbox);
