import { z } from "zod";
import { quoteRestoration } from "@/lib/portfolio/domains/restore-domain";
import { typedName } from "@/lib/registry/names/require-name";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("portal:read", z.object({ name: typedName }), (portal, _actor, { name }) =>
  quoteRestoration(portal, name),
);
