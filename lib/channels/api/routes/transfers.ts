import { listInput, presentPage } from "@/lib/channels/api/list";
import { presentWaitingTransfer } from "@/lib/channels/api/present";
import { operationRoute, type Route, route } from "@/lib/channels/api/route";
import { pageQuery } from "@/lib/platform/keyset";
import { answerInput, answerTransfer } from "@/lib/portfolio/transfers/answer-transfer";
import { listUndecided } from "@/lib/portfolio/transfers/list-transfers";
import { transferDomain, transferInput } from "@/lib/portfolio/transfers/transfer-domain";

export const transferRoutes: Route[] = [
  operationRoute({
    name: "transferDomain",
    method: "POST",
    path: "/transfers",
    summary: "Transfer a domain in",
    description:
      "`udai` is needed unless the zone has no codes. Where the other registrar has time to answer, the operation is done once it has been asked, and its `transfer.state` is `waiting`. Any charge is made when the domain arrives.",
    permission: "domains:write",
    input: transferInput,
    perform: transferDomain,
  }),
  route({
    name: "listWaitingTransfers",
    method: "GET",
    path: "/transfers",
    summary: "List transfers that wait for an answer, in or out, the nearest deadline first",
    permission: "portal:read",
    input: listInput(pageQuery),
    answer: "WaitingTransferPage",
    perform: async (portal, _caller, query) =>
      presentPage(query, await listUndecided(portal, query), presentWaitingTransfer),
  }),
  operationRoute({
    name: "answerTransfer",
    method: "POST",
    path: "/transfers/{name}/answers",
    summary: "Approve or reject another registrar's request, or withdraw our own",
    permission: "domains:write",
    input: answerInput,
    perform: answerTransfer,
  }),
];
