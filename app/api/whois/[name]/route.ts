import { z } from "zod";
import { lookUpWhois } from "@/lib/portfolio/domains/look-up-whois";
import { typedName } from "@/lib/registry/names/require-name";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute(
  "portal:read",
  z.object({ name: typedName }),
  async (portal, _actor, { name }) => (await lookUpWhois(portal, name)) ?? null,
);
