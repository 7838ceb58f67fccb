"use server";

import { staffAction } from "@/app/_server/staff-action";
import { overrideInput, overridePolicy } from "@/lib/registry/zones/override-policy";
import { refreshZone, zoneInput } from "@/lib/registry/zones/refresh-policy";

export const readAgain = staffAction("sync:run", zoneInput, refreshZone);
export const override = staffAction("settings:write", overrideInput, overridePolicy);
