import { z } from "zod";
import type { Answer } from "@/lib/api/answers";
import { presentPrice } from "@/lib/api/present";
import { type Route, route } from "@/lib/api/route";
import { customerId, requireCustomer } from "@/lib/customers/require-customer";
import { type Availability, checkNames, MAX_NAMES_CHECKED } from "@/lib/domains/check-names";
import { quoteRegistration, quoteRenewal, type TermQuote } from "@/lib/domains/quote-terms";
import { typedName } from "@/lib/domains/require-domain";
import type { Portal } from "@/lib/portal";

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
    results: checked.map(({ name, unicodeName, status, reason, suggestion, price }) => ({
      name,
      available: status === "available",
      ...(status === "available" ? { caution: reason } : { reason: reason ?? reasons[status] }),
      unicodeName,
      status,
      suggestion,
      price: price && presentPrice(price),
    })),
  };
}

function presentTerms(terms: TermQuote[]): Answer<"Quote">["terms"] {
  return terms.map(({ termMonths, price, expiresAt }) => ({
    termMonths,
    price: presentPrice(price),
    expiresAt: expiresAt.toISOString(),
  }));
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
    name: "quoteRegistration",
    method: "GET",
    path: "/quotes/registration",
    summary: "Price each term of a registration",
    description: "With `customerId`, the prices have that customer's discount and GST standing.",
    permission: "portal:read",
    input: z.object({ name: typedName, customerId: customerId.optional() }),
    answer: "Quote",
    async perform(portal, _caller, input) {
      if (input.customerId) await requireCustomer(portal.db, input.customerId);
      const { name, terms } = await quoteRegistration(portal, input.name, input.customerId);
      return { name, terms: presentTerms(terms) };
    },
  }),
  route({
    name: "quoteRenewal",
    method: "GET",
    path: "/quotes/renewal",
    summary: "Price each term that a domain can be renewed for",
    permission: "portal:read",
    input: z.object({ name: typedName }),
    answer: "Quote",
    async perform(portal, _caller, input) {
      const { name, currentExpiry, terms } = await quoteRenewal(portal, input.name);
      return { name, currentExpiry: currentExpiry.toISOString(), terms: presentTerms(terms) };
    },
  }),
];
