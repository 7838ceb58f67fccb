import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { quoteCancellation } from "@/lib/portfolio/domains/quote-cancellation";
import { typedName } from "@/lib/registry/names/require-name";

export const GET = staffRoute("portal:read", z.object({ name: typedName }), (portal, _actor, { name }) =>
  quoteCancellation(portal, name),
);
