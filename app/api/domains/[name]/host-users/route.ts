import { z } from "zod";
import { requireDomain } from "@/lib/portfolio/domains/require-domain";
import { findHostUsers } from "@/lib/portfolio/hosts/find-host-users";
import { typedName } from "@/lib/registry/names/require-name";
import { fromDatabase } from "@/server/portal";
import { staffRoute } from "@/server/staff-route";

export const GET = staffRoute("portal:read", z.object({ name: typedName }), async (_portal, _actor, { name }) =>
  fromDatabase(findHostUsers, [(await fromDatabase(requireDomain, name)).domain.name]),
);
