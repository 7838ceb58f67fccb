import type { Transaction } from "@/lib/platform/database";
import { spellCount, spellList } from "@/lib/platform/spell-count";
import type { CachedDomain } from "@/lib/portfolio/domains/get-domain";
import type { NameServer } from "@/lib/registry/model";
import { unicodeOf } from "@/lib/registry/names/domain-name";

/** Our domains that have a host as a name server. */
export interface UsedBy {
  count: number;
  /** Counting stopped at `count`. */
  atLeast: boolean;
  /** A few of them, with the host's own domain first. */
  domains: { name: string; unicodeName: string }[];
}

/** A host under one of our domains, fit to send to a browser. */
export interface ListedHost extends NameServer {
  unicodeName: string;
  usedBy: UsedBy;
}

type Parent = Pick<CachedDomain, "name" | "connectionId" | "nameServers"> & { hosts?: NameServer[] | null };

const NAMED = 10;
/** A registrar's own name servers may serve a million domains, and a page cannot wait while they are counted. */
const MOST_COUNTED = 1_000;

/** Only at the parent's registry, since at another the same name is another object. */
function countUsers(
  db: Transaction,
  { name, connectionId }: Parent,
  hosts: string[],
): Promise<{ host: string; count: number; names: string[] }[]> {
  return db.$queryRaw`
    SELECT host, count(*)::int AS count, (array_agg(name ORDER BY name))[:${NAMED}] AS names
    FROM unnest(${hosts}::text[]) host, LATERAL (
      SELECT name FROM "Domain"
      WHERE names_above("nameServers") @> ARRAY[host]
        AND "nameServers" @> jsonb_build_array(jsonb_build_object('host', host))
        AND status IN ('active', 'cancelled') AND "connectionId" = ${connectionId}::uuid AND name <> ${name}
      LIMIT ${MOST_COUNTED}
    ) users GROUP BY host`;
}

/** The hosts under a domain, by name. Until the registry has listed them, those that it uses are all that is known. */
export async function listHosts(db: Transaction, parent: Parent): Promise<ListedHost[]> {
  const hosts = parent.hosts ?? parent.nameServers.filter(({ addresses }) => addresses.length > 0);
  if (hosts.length === 0) return [];
  const users = await countUsers(
    db,
    parent,
    hosts.map(({ host }) => host),
  );
  return hosts
    .toSorted((a, b) => a.host.localeCompare(b.host, "en", { numeric: true }))
    .map(({ host, addresses }) => {
      const own = parent.nameServers.some((server) => server.host === host) ? [parent.name] : [];
      const { count = 0, names = [] } = users.find((each) => each.host === host) ?? {};
      const domains = [...own, ...names].map((name) => ({ name, unicodeName: unicodeOf(name) }));
      const usedBy = { count: own.length + count, atLeast: count === MOST_COUNTED, domains };
      return { host, addresses, unicodeName: unicodeOf(host), usedBy };
    });
}

/** "40 other domains". Undefined if all are named. */
export function spellUnnamed({ count, atLeast, domains }: UsedBy): string | undefined {
  if (count === domains.length) return undefined;
  return `${atLeast ? "at least " : ""}${spellCount(count - domains.length, "other domain")}`;
}

/** "kea.nz, tui.nz and 40 other domains" */
export function spellUsers(usedBy: UsedBy): string {
  const rest = spellUnnamed(usedBy);
  return spellList([...usedBy.domains.map(({ unicodeName }) => unicodeName), ...(rest ? [rest] : [])]);
}
