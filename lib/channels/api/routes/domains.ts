import { z } from "zod";
import type { Caller } from "@/lib/channels/api/admit-caller";
import { type Answer, answers } from "@/lib/channels/api/answers";
import { listInput, presentPage } from "@/lib/channels/api/list";
import { presentDomain } from "@/lib/channels/api/present";
import { found, operationRoute, type Route, route } from "@/lib/channels/api/route";
import { assignCustomer, assignmentInput } from "@/lib/portfolio/domains/assign-customer";
import { cancelDomain, cancellationInput } from "@/lib/portfolio/domains/cancel-domain";
import { atExpiryInput, chooseAtExpiry } from "@/lib/portfolio/domains/choose-at-expiry";
import { getDomain, typedDomain } from "@/lib/portfolio/domains/get-domain";
import { issueTransferCode, transferCodeInput } from "@/lib/portfolio/domains/issue-transfer-code";
import { domainListQuery, listDomains } from "@/lib/portfolio/domains/list-domains";
import { registerDomain, registrationInput } from "@/lib/portfolio/domains/register-domain";
import { renewalInput, renewDomain } from "@/lib/portfolio/domains/renew-domain";
import { restorationInput, restoreDomain } from "@/lib/portfolio/domains/restore-domain";
import { updateDomain, updateInput } from "@/lib/portfolio/domains/update-domain";
import { warnOfHostUsers } from "@/lib/portfolio/hosts/describe-host-users";
import { findHostUsers } from "@/lib/portfolio/hosts/find-host-users";
import { typedName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";

type UseCase<Input, Result> = (portal: Portal, caller: Caller, input: Input) => Promise<Result>;

async function showDomain(portal: Portal, name: string): Promise<Answer<"Domain">> {
  return presentDomain(found(await getDomain(portal, name), "domain with us"));
}

/** For a write whose path names the domain, so that one which was never ours is a 404. */
export function onDomain<Input extends { name: string }, Result>(
  useCase: UseCase<Input, Result>,
): UseCase<Input, Result> {
  return async (portal, caller, input) => {
    await showDomain(portal, input.name);
    return useCase(portal, caller, input);
  };
}

/** For a choice that is ours, and so holds at once, whenever the registry comes to hear of it. */
function thenShow<Input extends { name: string }>(useCase: UseCase<Input, unknown>): UseCase<Input, Answer<"Domain">> {
  return onDomain(async (portal, caller, input) => {
    await useCase(portal, caller, input);
    return showDomain(portal, input.name);
  });
}

export const domainRoutes: Route[] = [
  route({
    name: "listDomains",
    method: "GET",
    path: "/domains",
    summary: "List domains",
    description: "With no `status`, those that are with us, whether active or cancelled.",
    permission: "portal:read",
    input: listInput(domainListQuery),
    answer: "DomainPage",
    async perform(portal, _caller, query) {
      const page = await listDomains(portal, query);
      const whole = await portal.db.domain.findMany({ where: { id: { in: page.rows.map(({ id }) => id) } } });
      const byId = new Map(whole.map((domain) => [domain.id, typedDomain(domain)]));
      return presentPage(query, { ...page, rows: page.rows.flatMap(({ id }) => byId.get(id) ?? []) }, presentDomain);
    },
  }),
  operationRoute({
    name: "registerDomain",
    method: "POST",
    path: "/domains",
    summary: "Register a name, and charge the customer",
    description:
      "The customer is the registrant unless `contacts` says otherwise. With `quotedCents`, nothing is bought at another price. A premium name needs the `premiumCents` of its quote.",
    permission: "domains:write",
    input: registrationInput,
    perform: registerDomain,
  }),
  route({
    name: "getDomain",
    method: "GET",
    path: "/domains/{name}",
    summary: "Read a domain that is or once was with us",
    permission: "portal:read",
    input: z.object({ name: typedName }),
    answer: "Domain",
    perform: (portal, _caller, { name }) => showDomain(portal, name),
  }),
  operationRoute({
    name: "updateDomain",
    method: "PATCH",
    path: "/domains/{name}",
    summary: "Change name servers, DS records, contacts, privacy, locks or delegation",
    description: "What is left out stays as it is. A list replaces the whole list.",
    permission: "domains:write",
    input: updateInput,
    hidden: ["seen"],
    perform: onDomain(updateDomain),
  }),
  operationRoute({
    name: "renewDomain",
    method: "POST",
    path: "/domains/{name}/renewals",
    summary: "Renew a domain, and charge its customer",
    description:
      "`currentExpiry` is the domain's `expiresAt`. If the registry has another, nothing is renewed. `afterwards` is needed only for a domain that is set to cancel at expiry.",
    permission: "domains:write",
    input: renewalInput,
    perform: onDomain(renewDomain),
  }),
  route({
    name: "chooseAtExpiry",
    method: "PUT",
    path: "/domains/{name}/at-expiry",
    summary: "Choose whether a domain renews or cancels at expiry",
    permission: "domains:write",
    input: atExpiryInput,
    answer: "Domain",
    async perform(portal, caller, input) {
      const domain = await thenShow(chooseAtExpiry)(portal, caller, input);
      const users = input.atExpiry === "cancel" ? await findHostUsers(portal.db, [domain.name]) : [];
      return { ...domain, caution: warnOfHostUsers(users) };
    },
  }),
  route({
    name: "assignCustomer",
    method: "PUT",
    path: "/domains/{name}/customer",
    summary: "Give a domain to another customer",
    description: "Its registrant does not change, and past charges stay with who was charged.",
    permission: "domains:write",
    input: assignmentInput,
    answer: "Domain",
    perform: thenShow(assignCustomer),
  }),
  operationRoute({
    name: "cancelDomain",
    method: "POST",
    path: "/domains/{name}/cancellations",
    summary: "Cancel a domain now, and credit what is still in its grace period",
    description:
      "A name in its registration grace period is released at once, and cannot be restored. With `quoted`, it does what that quote said or nothing.",
    permission: "domains:write",
    // The API refuses a field that it does not know, so the whole quote is named here.
    input: cancellationInput.extend({
      quoted: answers.CancellationQuote.partial().required({ freesName: true, refundCents: true }).optional(),
    }),
    perform: onDomain(cancelDomain),
  }),
  operationRoute({
    name: "restoreDomain",
    method: "POST",
    path: "/domains/{name}/restorations",
    summary: "Undo a cancellation",
    description: "One that has passed its expiry is renewed too. For a premium name, give that price as `quotedCents`.",
    permission: "domains:write",
    input: restorationInput,
    perform: onDomain(restoreDomain),
  }),
  operationRoute({
    name: "issueUdai",
    method: "POST",
    path: "/domains/{name}/udai",
    summary: "Issue a new UDAI",
    description: "`udai` is in the first answer that finds the operation done, and in no other.",
    permission: "domains:write",
    input: transferCodeInput,
    showsUdai: true,
    perform: onDomain(issueTransferCode),
  }),
];
