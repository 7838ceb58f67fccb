import { z } from "zod";
import { Problem } from "@/lib/platform/problem";
import { getOperation } from "@/lib/registry/operations/get-operation";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("portal:read", z.object({ id: z.string() }), async (portal, _actor, { id }) => {
  const operation = await getOperation(portal, id);
  if (!operation) throw new Problem("There is no such operation.");
  return operation;
});
