import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { requireDomain, typedName } from "@/lib/domains/require-domain";
import { previewRestoration } from "@/lib/domains/restore-domain";

export const GET = staffRoute("portal:read", z.object({ name: typedName }), async ({ db, clock }, _actor, { name }) => {
  const { domain, policy } = await requireDomain(db, name);
  return { expiresAt: domain.expiresAt, catchUp: await previewRestoration(db, domain, policy, await clock.now()) };
});
