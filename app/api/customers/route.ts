import { z } from "zod";
import { searchCustomers } from "@/lib/accounts/customers/search-customers";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("portal:read", z.object({ q: z.string().default("") }), (portal, _actor, { q }) =>
  searchCustomers(portal, q),
);
