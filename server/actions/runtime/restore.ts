"use server";

import { resume, resumeInput } from "@/lib/runtime/backups/resume";
import { staffAction } from "@/server/staff-action";

export const resumeWork = staffAction("settings:write", resumeInput, resume);
