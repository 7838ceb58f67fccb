import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { quoteRegistration } from "@/lib/portfolio/domains/quote-terms";
import { typedName } from "@/lib/registry/names/require-name";

export const GET = staffRoute(
  "portal:read",
  z.object({ name: typedName, customer: z.string().optional() }),
  async (portal, _actor, { name, customer }) => (await quoteRegistration(portal, name, customer)).terms,
);
