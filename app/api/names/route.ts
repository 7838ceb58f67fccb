import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { findNames } from "@/lib/domains/find-names";
import { typedName } from "@/lib/domains/require-domain";

export const GET = staffRoute("portal:read", z.object({ q: typedName }), (portal, _actor, { q }) =>
  findNames(portal, q),
);
