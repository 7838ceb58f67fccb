"use server";

import * as desk from "@/lib/runtime/sandbox/desk/act-as-registry";
import { staffAction } from "@/server/staff-action";

export const addRegistrar = staffAction("sandbox:administer", desk.newRegistrarInput, desk.addRegistrar);
export const lockDomain = staffAction("sandbox:administer", desk.lockInput, desk.lockAtRegistry);
export const banDomain = staffAction("sandbox:administer", desk.banInput, desk.banAtRegistry);
export const openZone = staffAction("sandbox:administer", desk.unpublishedZoneInput, desk.openZoneAtRegistry);
export const adjustAccount = staffAction("sandbox:administer", desk.adjustmentInput, desk.adjustAtRegistry);
export const setPrice = staffAction("sandbox:administer", desk.registryPriceInput, desk.setRegistryPrice);
export const setParameter = staffAction("sandbox:administer", desk.parameterInput, desk.setRegistryParameter);
export const runJob = staffAction("sandbox:administer", desk.jobInput, desk.runRegistryJob);
