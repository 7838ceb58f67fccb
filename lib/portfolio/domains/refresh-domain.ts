import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { checkWaitingTransfer } from "@/lib/portfolio/transfers/check-waiting-transfers";
import { typedName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { cacheDomains, markGone } from "./cache-domains";
import { departureOf } from "./departure";
import { keepRenewalTerm } from "./keep-renewal-term";
import { requireDomain } from "./require-domain";

export const refreshInput = z.object({ name: typedName });

/** Asks the registry how a domain stands now, and stores its answer. */
export async function refreshDomain(portal: Portal, actor: Actor, input: z.output<typeof refreshInput>): Promise<void> {
  const { domain: cached } = await requireDomain(portal.db, input.name);
  const { name, unicodeName, connectionId, transferWaiting } = cached;
  const registry = await portal.registries.get(connectionId);
  const askedAt = portal.clock.real();
  const found = (await registry.readDomains([name])).get(name);
  const elsewhere = !found && departureOf(cached, await registry.whois(name)) === "transferredOut";
  const now = await portal.clock.now();

  await portal.db.$transaction(async (tx) => {
    if (found) {
      await cacheDomains(tx, connectionId, [found], { askedAt });
      const domain = await tx.domain.findUniqueOrThrow({ where: { name } });
      await keepRenewalTerm({ platform: portal, tx, actor, now, background: true }, domain);
    } else if (await markGone(tx, name, elsewhere ? "transferredOut" : "released", { observedAt: askedAt })) {
      const summary = `Found that ${unicodeName} ${elsewhere ? "is with another registrar" : "has been released"}`;
      await audit(tx, { at: now, actor, event: "domain.refresh", subject: `domain:${name}`, summary });
    }
  });
  if (found?.transferWaiting || transferWaiting) await checkWaitingTransfer(portal, connectionId, name);
}
