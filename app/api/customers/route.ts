import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { searchCustomers } from "@/lib/accounts/customers/search-customers";

export const GET = staffRoute("portal:read", z.object({ q: z.string().default("") }), (portal, _actor, { q }) =>
  searchCustomers(portal, q),
);
