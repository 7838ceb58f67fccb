import { z } from "zod";
import { Problem } from "@/lib/platform/problem";
import { registryTimeline } from "@/lib/portfolio/domains/timeline";
import { typedName } from "@/lib/registry/names/require-name";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("portal:read", z.object({ name: typedName }), async (portal, _actor, { name }) => {
  try {
    return { entries: await registryTimeline(portal, name) };
  } catch (error) {
    // The page is whole without it, so a registry that is down is an answer and not a failure.
    if (error instanceof Problem) return { entries: [], missing: error.message };
    throw error;
  }
});
