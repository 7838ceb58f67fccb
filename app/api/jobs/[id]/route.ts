import { z } from "zod";
import { getOwnJob } from "@/lib/platform/jobs/form-job";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("portal:read", z.object({ id: z.guid() }), getOwnJob);
