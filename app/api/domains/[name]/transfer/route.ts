import { z } from "zod";
import { quoteTransfer } from "@/lib/portfolio/transfers/quote-transfer";
import { typedName } from "@/lib/registry/names/require-name";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute(
  "portal:read",
  z.object({ name: typedName, customer: z.string().optional() }),
  (portal, _actor, { name, customer }) => quoteTransfer(portal, name, customer),
);
