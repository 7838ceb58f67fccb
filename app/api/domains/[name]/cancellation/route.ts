import { z } from "zod";
import { quoteCancellation } from "@/lib/portfolio/domains/quote-cancellation";
import { typedName } from "@/lib/registry/names/require-name";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("portal:read", z.object({ name: typedName }), (portal, _actor, { name }) =>
  quoteCancellation(portal, name),
);
