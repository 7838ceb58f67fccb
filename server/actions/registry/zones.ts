"use server";

import { overrideInput, overridePolicy } from "@/lib/registry/zones/override-policy";
import { refreshZone, zoneInput } from "@/lib/registry/zones/refresh-policy";
import { staffAction } from "@/server/staff-action";

export const readAgain = staffAction("sync:run", zoneInput, refreshZone);
export const override = staffAction("settings:write", overrideInput, overridePolicy);
