import { z } from "zod";
import { findNames } from "@/lib/portfolio/domains/find-names";
import { typedName } from "@/lib/registry/names/require-name";
import { staffRoute } from "@/server/staff-route";

const search = z.object({ q: typedName, zone: z.string().max(253).optional() });

export const GET = staffRoute("portal:read", search, (portal, _actor, { q, zone }) => findNames(portal, q, zone));
