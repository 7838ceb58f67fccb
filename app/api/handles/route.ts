import { z } from "zod";
import { searchHandles } from "@/lib/portfolio/handles/search-handles";
import { staffRoute } from "@/server/staff-route";

const query = z.object({
  q: z.string().optional(),
  customerId: z.guid().optional(),
  zone: z
    .string()
    .regex(/^[a-z0-9.-]{1,63}$/)
    .optional(),
});

export const GET = staffRoute("portal:read", query, (portal, _actor, { q, ...within }) =>
  searchHandles(portal, { typed: q, ...within }),
);
