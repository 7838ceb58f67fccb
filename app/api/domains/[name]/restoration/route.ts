import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { typedName } from "@/lib/portfolio/domains/require-domain";
import { quoteRestoration } from "@/lib/portfolio/domains/restore-domain";

export const GET = staffRoute("portal:read", z.object({ name: typedName }), (portal, _actor, { name }) =>
  quoteRestoration(portal, name),
);
