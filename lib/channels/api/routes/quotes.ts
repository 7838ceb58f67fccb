import { z } from "zod";
import { customerId, requireCustomer } from "@/lib/accounts/customers/require-customer";
import type { Answer } from "@/lib/channels/api/answers";
import { presentPrice } from "@/lib/channels/api/present";
import { type Route, route } from "@/lib/channels/api/route";
import { Problem } from "@/lib/platform/problem";
import { quoteCancellation } from "@/lib/portfolio/domains/quote-cancellation";
import { quoteRegistration, quoteRenewal, type TermQuote } from "@/lib/portfolio/domains/quote-terms";
import { requireDomain } from "@/lib/portfolio/domains/require-domain";
import { quoteRestoration } from "@/lib/portfolio/domains/restore-domain";
import { quoteTransfer } from "@/lib/portfolio/transfers/quote-transfer";
import { requireName, typedName } from "@/lib/registry/names/require-name";

const named = z.object({ name: typedName });
const forCustomer = named.extend({ customerId: customerId.optional() });
const CUSTOMERS_PRICE = "With `customerId`, a price has that customer's discount and GST standing.";
const FREE = { netCents: 0, gstCents: 0 };

function presentTerms({ terms, refusal }: { terms: TermQuote[]; refusal?: string }): Answer<"Quote">["terms"] {
  if (refusal) throw new Problem(refusal, { field: "name" });
  return terms.map(({ termMonths, price, expiresAt, premiumCents }) => ({
    termMonths,
    price: presentPrice(price),
    expiresAt: expiresAt.toISOString(),
    premiumCents,
  }));
}

export const quoteRoutes: Route[] = [
  route({
    name: "quoteRegistration",
    method: "GET",
    path: "/quotes/registration",
    summary: "Price each term of a registration",
    description: CUSTOMERS_PRICE,
    permission: "portal:read",
    input: forCustomer,
    answer: "Quote",
    async perform(portal, _caller, input) {
      if (input.customerId) await requireCustomer(portal.db, input.customerId);
      const quote = await quoteRegistration(portal, input.name, input.customerId);
      return { name: quote.name, terms: presentTerms(quote) };
    },
  }),
  route({
    name: "quoteRenewal",
    method: "GET",
    path: "/quotes/renewal",
    summary: "Price each term that a domain can be renewed for",
    permission: "portal:read",
    input: named,
    answer: "Quote",
    async perform(portal, _caller, input) {
      const quote = await quoteRenewal(portal, input.name);
      return { name: quote.name, currentExpiry: quote.currentExpiry.toISOString(), terms: presentTerms(quote) };
    },
  }),
  route({
    name: "quoteTransfer",
    method: "GET",
    path: "/quotes/transfer",
    summary: "Price a transfer in",
    description: CUSTOMERS_PRICE,
    permission: "portal:read",
    input: forCustomer,
    answer: "Cost",
    async perform(portal, _caller, input) {
      if (input.customerId) await requireCustomer(portal.db, input.customerId);
      const { name } = await requireName(portal.db, input.name);
      const {
        termMonths = 0,
        price = FREE,
        premiumCents,
      } = (await quoteTransfer(portal, name, input.customerId)) ?? {};
      return { name, termMonths, price: presentPrice(price), premiumCents };
    },
  }),
  route({
    name: "quoteCancellation",
    method: "GET",
    path: "/quotes/cancellation",
    summary: "Say what cancelling a domain now would do",
    description: "Send the answer back as the cancellation's `quoted`, and it does that or nothing.",
    permission: "portal:read",
    input: named,
    answer: "CancellationQuote",
    async perform(portal, _caller, input) {
      const quote = await quoteCancellation(portal, input.name);
      const { name, freesName, refundCents, expiryIsCertain, undoCents } = quote;
      return {
        ...{ name, freesName, refundCents, expiryIsCertain, undoCents },
        refundedChargeIds: quote.refunds.map(({ id }) => id),
        expiresAt: quote.expiresAt.toISOString(),
        undoUntil: quote.undoUntil?.toISOString() ?? null,
        hostUsers: quote.hostUsers.map(({ host, count, domains }) => ({
          ...{ host, count },
          names: domains.map((domain) => domain.name),
        })),
      };
    },
  }),
  route({
    name: "quoteRestoration",
    method: "GET",
    path: "/quotes/restoration",
    summary: "Price the undoing of a cancellation",
    description: "It is free unless the expiry has passed, when the domain is renewed too.",
    permission: "portal:read",
    input: named,
    answer: "Cost",
    async perform(portal, _caller, input) {
      const { name, unicodeName, status } = (await requireDomain(portal.db, input.name)).domain;
      if (status !== "cancelled") throw new Problem(`${unicodeName} is not cancelled.`, { field: "name" });
      const { catchUp, refusal } = await quoteRestoration(portal, name);
      if (refusal) throw new Problem(refusal, { field: "name" });
      return { name, termMonths: catchUp?.termMonths ?? 0, price: presentPrice(catchUp?.price ?? FREE) };
    },
  }),
];
