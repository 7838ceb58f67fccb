import { z } from "zod";
import { chargeQuery, listCharges } from "@/lib/accounts/billing/list-charges";
import type { Answer } from "@/lib/channels/api/answers";
import { listInput, presentPage } from "@/lib/channels/api/list";
import { operationPresenter, presentCharge, presentMessage, presentOperation } from "@/lib/channels/api/present";
import { found, operationRoute, type Route, route } from "@/lib/channels/api/route";
import { Problem } from "@/lib/platform/problem";
import { getMessage } from "@/lib/portfolio/messages/get-message";
import { listMessages, messageListQuery } from "@/lib/portfolio/messages/list-messages";
import { handledInput, markHandled } from "@/lib/portfolio/messages/mark-messages";
import { requireName, typedName } from "@/lib/registry/names/require-name";
import { getOperation } from "@/lib/registry/operations/get-operation";
import { listOperations, operationListQuery } from "@/lib/registry/operations/list-operations";
import type { Portal } from "@/lib/registry/operations/portal";

const byId = z.object({ id: z.string() });

async function showMessage(portal: Portal, id: string): Promise<Answer<"MessageDetail">> {
  const message = found(await getMessage(portal, id), "message");
  const explanation = message.items.flatMap((item) => item.explanation);
  return { ...presentMessage(message), explanation, text: message.text };
}

export const activityRoutes: Route[] = [
  route({
    name: "listOperations",
    method: "GET",
    path: "/operations",
    summary: "List writes to the registries, newest first",
    permission: "portal:read",
    input: listInput(operationListQuery.omit({ subject: true }).extend({ name: typedName.optional() })),
    answer: "OperationPage",
    async perform(portal, _caller, { name, ...query }) {
      const subject = name === undefined ? undefined : `domain:${(await requireName(portal.db, name)).name}`;
      const page = await listOperations(portal, { ...query, subject });
      return presentPage(query, page, await operationPresenter(portal, page.rows));
    },
  }),
  route({
    name: "getOperation",
    method: "GET",
    path: "/operations/{id}",
    summary: "See how an operation stands",
    permission: "portal:read",
    input: byId,
    answer: "Operation",
    perform: async (portal, _caller, { id }) =>
      presentOperation(portal, found(await getOperation(portal, id), "operation")),
  }),
  operationRoute({
    name: "collectUdai",
    method: "POST",
    path: "/operations/{id}/udai",
    summary: "Collect the UDAI that an operation brought back",
    description: "It is given once, and only to the token that asked for the operation.",
    permission: "domains:write",
    input: byId,
    showsUdai: true,
    async perform(portal, caller, { id }) {
      const operation = found(await getOperation(portal, id), "operation");
      if ((await portal.db.operation.count({ where: { id, actorId: caller.id } })) === 0) {
        throw new Problem("Only the token that asked for an operation can collect its UDAI.", { code: "forbidden" });
      }
      if (operation.hasCodeToShow || operation.open) return operation;
      throw new Problem("This operation has no UDAI, or it has been shown already. Issue a new one.");
    },
  }),
  route({
    name: "listMessages",
    method: "GET",
    path: "/messages",
    summary: "List what the registries have told us, newest first",
    permission: "portal:read",
    input: listInput(messageListQuery.extend({ view: messageListQuery.shape.view.unwrap().catch("all") })),
    answer: "MessagePage",
    perform: async (portal, _caller, query) => presentPage(query, await listMessages(portal, query), presentMessage),
  }),
  route({
    name: "getMessage",
    method: "GET",
    path: "/messages/{id}",
    summary: "Read a message",
    permission: "portal:read",
    input: byId,
    answer: "MessageDetail",
    perform: (portal, _caller, { id }) => showMessage(portal, id),
  }),
  route({
    name: "updateMessage",
    method: "PATCH",
    path: "/messages/{id}",
    summary: "Mark a message that needs a person as handled, or as not handled",
    permission: "messages:handle",
    input: handledInput.extend(byId.shape),
    answer: "MessageDetail",
    async perform(portal, caller, { id, handled }) {
      await markHandled(portal, caller, { id: (await showMessage(portal, id)).id, handled });
      return showMessage(portal, id);
    },
  }),
  route({
    name: "listCharges",
    method: "GET",
    path: "/charges",
    summary: "List charges and credits to customers, newest first",
    description: "`from` and `to` are New Zealand dates, and both are included.",
    permission: "billing:read",
    input: listInput(chargeQuery),
    answer: "ChargePage",
    perform: async (portal, _caller, query) => presentPage(query, await listCharges(portal, query), presentCharge),
  }),
];
