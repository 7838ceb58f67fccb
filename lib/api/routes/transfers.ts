import { operationRoute, type Route } from "@/lib/api/route";
import { transferDomain, transferInput } from "@/lib/transfers/transfer-domain";

export const transferRoutes: Route[] = [
  operationRoute({
    name: "transferDomain",
    method: "POST",
    path: "/transfers",
    summary: "Transfer a domain in",
    permission: "domains:write",
    input: transferInput,
    perform: transferDomain,
  }),
];
