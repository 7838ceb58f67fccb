import { z } from "zod";
import type { Answer } from "@/lib/channels/api/answers";
import { presentPrice, presentZone } from "@/lib/channels/api/present";
import { type Route, route } from "@/lib/channels/api/route";
import { type Availability, checkNames, MAX_NAMES_CHECKED } from "@/lib/portfolio/domains/check-names";
import type { Portal } from "@/lib/registry/operations/portal";
import { servedZones } from "@/lib/registry/zones/served-zones";

// One name that is too long is an answer like any other, and must not spoil the rest.
const names = z
  .array(z.string(), "Give at least one name.")
  .min(1, "Give at least one name.")
  .max(MAX_NAMES_CHECKED, "One check takes at most 1,000 names.");

const reasons: Partial<Record<Availability["status"], string>> = {
  ours: "It is already with us.",
  taken: "It is registered with another registrar.",
  cancelled: "It has been cancelled, and is not yet released.",
};

async function check(portal: Portal, typed: string[]): Promise<Answer<"Availability">> {
  const checked = await checkNames(portal, typed);
  return {
    results: checked.map(({ name, unicodeName, status, reason, suggestion, price, premium, operationId }) => ({
      name,
      available: status === "available",
      ...(status === "available" ? { caution: reason } : { reason: reason ?? reasons[status] }),
      unicodeName,
      status,
      suggestion,
      price: price && presentPrice(price),
      premium,
      operationId,
    })),
  };
}

export const nameRoutes: Route[] = [
  route({
    name: "checkAvailability",
    method: "GET",
    path: "/availability",
    summary: "Ask the registry whether names can be registered",
    description: "The results are in the order asked.",
    permission: "portal:read",
    input: z.object({ name: names }),
    answer: "Availability",
    perform: (portal, _caller, { name }) => check(portal, name),
  }),
  route({
    name: "checkAvailabilityOfList",
    method: "POST",
    path: "/availability",
    summary: "The same, for a list that is too long for a URL",
    permission: "portal:read",
    writes: false,
    input: z.object({ names }),
    answer: "Availability",
    perform: (portal, _caller, input) => check(portal, input.names),
  }),
  route({
    name: "listZones",
    method: "GET",
    path: "/zones",
    summary: "List the zones that are served, with the rules that a shop's forms need",
    permission: "portal:read",
    input: z.object({}),
    answer: "Zones",
    perform: async ({ db }) => ({ results: (await servedZones(db)).map(({ policy }) => presentZone(policy)) }),
  }),
];
