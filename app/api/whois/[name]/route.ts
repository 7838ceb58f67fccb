import { z } from "zod";
import { staffRoute } from "@/app/_server/staff-route";
import { lookUpWhois } from "@/lib/portfolio/domains/look-up-whois";
import { typedName } from "@/lib/registry/names/require-name";

export const GET = staffRoute(
  "portal:read",
  z.object({ name: typedName }),
  async (portal, _actor, { name }) => (await lookUpWhois(portal, name)) ?? null,
);
