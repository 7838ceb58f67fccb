import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { previewCancellation } from "@/lib/domains/cancel-domain";
import { requireChangeable, typedName } from "@/lib/domains/require-domain";

export const GET = staffRoute("portal:read", z.object({ name: typedName }), async ({ db, clock }, _actor, { name }) => {
  const { domain } = await requireChangeable(db, name);
  return (await previewCancellation(db, [domain], await clock.now())).get(domain.name);
});
