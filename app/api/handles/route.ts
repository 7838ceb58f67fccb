import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { searchHandles } from "@/lib/handles/search-handles";

const query = z.object({ q: z.string().optional(), customerId: z.guid().optional() });

export const GET = staffRoute("portal:read", query, (portal, _actor, { q, customerId }) =>
  searchHandles(portal, { typed: q, customerId }),
);
