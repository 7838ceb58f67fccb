import { z } from "zod";
import { findOpenOperation } from "@/lib/portfolio/domains/find-open-operation";
import { quoteRenewal } from "@/lib/portfolio/domains/quote-terms";
import { renewal } from "@/lib/portfolio/domains/renew-domain";
import { typedName } from "@/lib/registry/names/require-name";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("portal:read", z.object({ name: typedName }), async (portal, _actor, { name }) => {
  const quote = await quoteRenewal(portal, name);
  return { quote, underWay: await findOpenOperation(portal, quote.name, renewal.name) };
});
