import { z } from "zod";
import { quoteRegistration } from "@/lib/portfolio/domains/quote-terms";
import { typedName } from "@/lib/registry/names/require-name";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute(
  "portal:read",
  z.object({ name: typedName, customer: z.string().optional() }),
  async (portal, _actor, { name, customer }) => (await quoteRegistration(portal, name, customer)).terms,
);
