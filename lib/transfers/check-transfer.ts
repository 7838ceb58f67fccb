import { z } from "zod";
import { isHeld, requireName, typedName } from "@/lib/domains/require-domain";
import type { Actor } from "@/lib/platform/audit";
import { addDays } from "@/lib/platform/calendar";
import { Problem } from "@/lib/platform/problem";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import type { Portal } from "@/lib/portal";
import type { Whois } from "@/lib/registry/model";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

/** Spaces and the invisible characters that mail adds are dropped. Case is kept. */
export const transferCode = z
  .string("Enter the UDAI.")
  .max(200, "This is far too long for a UDAI.")
  .transform((typed) => typed.replace(/[\s\p{Cf}]/gu, ""))
  .pipe(
    z
      .string()
      .min(1, "Enter the UDAI.")
      .regex(/^[A-Za-z0-9]*$/, "A UDAI has only letters and digits. Check that nothing else was copied with it."),
  );

export const transferCheckInput = z.object({ name: typedName, udai: transferCode });

export interface TransferCheck {
  name: string;
  unicodeName: string;
  whois: Whois;
}

export function explainWrongCode({ transferCode: { label, validDays } }: ZonePolicy): string {
  return (
    `The registry does not accept this ${label}: it is wrong, or more than ${validDays} days old. ` +
    `Capital letters matter. The present registrar must give the holder a fresh one on request.`
  );
}

/** Asks the registry whether the domain can move with this code. It throws a Problem that says why not. */
export async function checkTransfer(
  { db, clock, registries }: Portal,
  _actor: Actor,
  input: z.output<typeof transferCheckInput> & { sourceAddress?: string },
): Promise<TransferCheck> {
  const { name, unicodeName, policy, connectionId } = await requireName(db, input.name);
  const refuse = (why: string): Problem => new Problem(`${unicodeName} ${why}`, { field: "name" });
  const registry = await registries.get(connectionId);

  // The cache may not have heard yet that a domain has left us.
  if (isHeld(await db.domain.findUnique({ where: { name } })) && (await registry.readDomains([name])).has(name)) {
    throw refuse("is already with us.");
  }
  const whois = await registry.whois(name, input.sourceAddress);
  if (!whois) throw refuse("is not registered, so there is nothing to transfer. It can be registered instead.");
  if (whois.lockedAt) throw refuse("is locked by the registry, and cannot move until the registry unlocks it.");
  const movableFrom = whois.registeredAt && addDays(whois.registeredAt, policy.transferLockDays);
  if (movableFrom && movableFrom > (await clock.now())) {
    throw refuse(`is in its first ${policy.transferLockDays} days. It can move from ${spellDateAndTime(movableFrom)}.`);
  }
  if (policy.transferCode.checkable && !(await registry.checkTransferCode(name, input.udai))) {
    throw new Problem(explainWrongCode(policy), { field: "udai" });
  }
  return { name, unicodeName, whois };
}
