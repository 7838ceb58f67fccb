"use server";

import { stopAnyJob, stopInput } from "@/lib/runtime/jobs/any-job";
import { staffAction } from "@/server/staff-action";

export const stop = staffAction("jobs:stop", stopInput, stopAnyJob);
