import type { Transaction } from "@/lib/platform/database";
import { spellList } from "@/lib/platform/spell-count";
import { namesAbove } from "@/lib/registry/hosts";
import type { NameServer } from "@/lib/registry/model";
import { unicodeOf } from "@/lib/registry/names/domain-name";

/** A sentence for each other domain of ours that has some of these name servers under it, and is out of the DNS. */
export async function warnOfStoppedHosts(
  db: Transaction,
  { name, nameServers }: { name: string; nameServers: NameServer[] },
): Promise<string[]> {
  const names = nameServers.flatMap(({ host }) => namesAbove(host)).filter((each) => each !== name);
  if (names.length === 0) return [];
  const stopped = await db.domain.findMany({
    where: { name: { in: names }, OR: [{ status: "cancelled" }, { status: "active", registryBans: { has: "hold" } }] },
    select: { name: true, unicodeName: true, status: true },
    orderBy: { name: "asc" },
  });
  return stopped.map((parent) => {
    const hosts = nameServers.filter(({ host }) => namesAbove(host).includes(parent.name));
    const why = `${parent.unicodeName} is ${parent.status === "cancelled" ? "cancelled" : "on hold"}`;
    return `${spellList(hosts.map(({ host }) => unicodeOf(host)))} may not work, as ${why}.`;
  });
}
