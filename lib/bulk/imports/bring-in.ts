import { audit } from "@/lib/platform/audit";
import { cacheHandles } from "@/lib/portfolio/handles/cache-handles";
import { takeInDomains } from "@/lib/portfolio/sync/take-in-domains";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import type { Draft } from "@/lib/registry/operations/journal";
import type { Answers } from "./ask-registries";

/** Caches domains that are ours at the registry. Each takes its choice at expiry from the term that it has there. */
export async function bringIn(
  { tx, actor, now }: Draft,
  names: string[],
  answers: Answers,
  from: string,
): Promise<void> {
  const { askedAt, ours, handles } = answers;
  for (const [connectionId, records] of handles) {
    const domains = names.flatMap((name) => {
      const found = ours.get(name);
      return found?.connectionId === connectionId ? found.record : [];
    });
    await cacheHandles(tx, connectionId, records, askedAt);
    const stored = await takeInDomains(tx, connectionId, domains, { askedAt, now });
    await audit(
      tx,
      ...stored.map((name) => ({
        at: now,
        actor,
        event: "domain.import",
        subject: `domain:${name}`,
        summary: `Brought in ${unicodeOf(name)} from ${from}`,
      })),
    );
  }
}
