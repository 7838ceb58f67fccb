import { z } from "zod";
import type { Answer } from "@/lib/channels/api/answers";
import { found, operationRoute, type Route, route } from "@/lib/channels/api/route";
import { getDomain } from "@/lib/portfolio/domains/get-domain";
import { createHost, newHostInput } from "@/lib/portfolio/hosts/create-host";
import { deleteHost, hostDeletionInput } from "@/lib/portfolio/hosts/delete-host";
import { addressWarnings } from "@/lib/portfolio/hosts/glue-warnings";
import { namedHost } from "@/lib/portfolio/hosts/host-change";
import { listHosts } from "@/lib/portfolio/hosts/list-hosts";
import { hostUpdateInput, updateHost } from "@/lib/portfolio/hosts/update-host";
import { hostIn } from "@/lib/registry/names/domain-name";
import { typedName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { onDomain } from "./domains";

async function showHosts(portal: Portal, name: string): Promise<Answer<"Host">[]> {
  const domain = await getDomain(portal, name);
  const hosts = await listHosts(portal.db, found(domain?.held ? domain : undefined, "domain with us"));
  return hosts.map(({ host, unicodeName, addresses, usedBy }) => ({
    host,
    unicodeName,
    addresses,
    warnings: addressWarnings(addresses),
    usedBy: { count: usedBy.count, atLeast: usedBy.atLeast, names: usedBy.domains.map((user) => user.name) },
  }));
}

const SEEN = "With `seen`, the addresses that you last read, it is refused if the host has changed since.";

export const hostRoutes: Route[] = [
  route({
    name: "listHosts",
    method: "GET",
    path: "/domains/{name}/hosts",
    summary: "List the hosts under a domain, whether or not it uses them",
    description: "In a zone without `manageHosts`, these are its name servers that have glue.",
    permission: "portal:read",
    input: z.object({ name: typedName }),
    answer: "Hosts",
    perform: async (portal, _caller, { name }) => ({ results: await showHosts(portal, name) }),
  }),
  operationRoute({
    name: "createHost",
    method: "POST",
    path: "/domains/{name}/hosts",
    summary: "Add a host under a domain, so that any domain can have it as a name server",
    description: "`host` is its whole name, or one label such as `ns1`. The zone must have `manageHosts`.",
    permission: "domains:write",
    input: newHostInput,
    perform: onDomain(createHost),
  }),
  route({
    name: "getHost",
    method: "GET",
    path: "/domains/{name}/hosts/{host}",
    summary: "Read a host",
    permission: "portal:read",
    input: namedHost.omit({ key: true }),
    answer: "Host",
    async perform(portal, _caller, { name, host }) {
      const spellings = [hostIn(host), `${hostIn(host)}.${hostIn(name)}`];
      const hosts = await showHosts(portal, name);
      return found(
        hosts.find(({ unicodeName }) => spellings.includes(unicodeName)),
        "host",
      );
    },
  }),
  operationRoute({
    name: "updateHost",
    method: "PATCH",
    path: "/domains/{name}/hosts/{host}",
    summary: "Replace a host's addresses, for every domain that uses it",
    description: SEEN,
    permission: "domains:write",
    input: hostUpdateInput,
    perform: onDomain(updateHost),
  }),
  operationRoute({
    name: "deleteHost",
    method: "DELETE",
    path: "/domains/{name}/hosts/{host}",
    summary: "Delete a host that no domain uses",
    description: SEEN,
    permission: "domains:write",
    input: hostDeletionInput,
    perform: onDomain(deleteHost),
  }),
];
