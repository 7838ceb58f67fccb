import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { quoteRestoration } from "@/lib/portfolio/domains/restore-domain";
import { typedName } from "@/lib/registry/names/require-name";

export const GET = staffRoute("portal:read", z.object({ name: typedName }), (portal, _actor, { name }) =>
  quoteRestoration(portal, name),
);
