// What adding, editing and deleting a host share.
import { z } from "zod";
import type { Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { cacheReply } from "@/lib/portfolio/domains/cache-domains";
import { banOn } from "@/lib/portfolio/domains/client-locks";
import { type CachedDomain, typedDomain } from "@/lib/portfolio/domains/get-domain";
import { needsGlue, readHostName } from "@/lib/portfolio/domains/name-servers";
import { cacheFound, noLongerOurs } from "@/lib/portfolio/domains/precheck-domain";
import { ifChangeable, requireDomain } from "@/lib/portfolio/domains/require-domain";
import { addressesOf, isSameGlue } from "@/lib/registry/hosts";
import type { DomainRecord, Fault } from "@/lib/registry/model";
import { hostIn, unicodeOf } from "@/lib/registry/names/domain-name";
import { typedName } from "@/lib/registry/names/require-name";
import { auditWrite } from "@/lib/registry/operations/audit-write";
import { domainNameOf, type OperationKind, type Precheck } from "@/lib/registry/operations/journal";
import { operationKey } from "@/lib/registry/operations/submit";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

export const namedHost = z.object({
  key: operationKey,
  name: typedName,
  host: z.string("Enter the host's name.").max(2_000, "This is far too long for a host's name."),
});

/** The addresses that the person was shown. A host that has changed since is left as it is. */
export const seenAddresses = z.array(z.string().max(100)).max(100).optional();

const storedHostChange = z.object({
  host: z.string(),
  /** Its addresses when the change was asked for, if it was known to exist. */
  before: z.array(z.string()).optional(),
  /** It must still have those when the change is sent. */
  guarded: z.boolean().optional(),
});
export type HostChange = z.output<typeof storedHostChange>;

export function spellAddresses(addresses: string[]): string {
  return addresses.join(", ") || "no address";
}

/** A domain whose hosts we may change, and a host under it. A single label, such as "ns1", is put under the domain. */
export async function requireHostUnder(
  db: Transaction,
  typed: { name: string; host: string },
): Promise<{ parent: CachedDomain; policy: ZonePolicy; host: string }> {
  const held = await requireDomain(db, typed.name);
  const [parent, { policy }] = [typedDomain(held.domain), held];
  const { name, unicodeName } = parent;
  if (!policy.can.manageHosts) {
    throw new Problem(
      `The .${policy.zone} registry keeps no list of a domain's hosts. Set glue in the name servers of ${unicodeName}.`,
    );
  }
  // A registry's lock leaves hosts open, but new glue would redirect the domain as surely as new name servers.
  ifChangeable(held, "update");
  const given = hostIn(typed.host);
  const host = readHostName(/^[^.:]+$/.test(given) ? `${given}.${name}` : typed.host, "host", `ns1.${unicodeName}`);
  if (!needsGlue(host, name)) {
    throw new Problem(`${unicodeOf(host)} is not under ${unicodeName}. Enter a name such as ns1.${unicodeName}.`, {
      field: "host",
    });
  }
  return { parent, policy, host };
}

/** Why an edit or a deletion must not be sent, given the addresses that the host has `now`. */
export function whyStale({ host, before = [], guarded }: HostChange, now: string[] | undefined): Fault | undefined {
  if (!now) return { id: "NO_SUCH_HOST", message: `The registry has no host ${unicodeOf(host)}.` };
  if (!guarded || isSameGlue(before, now)) return undefined;
  return {
    id: "CHANGED_MEANWHILE",
    message: `${unicodeOf(host)} has been changed since you saw it. It had ${spellAddresses(before)}, and now has ${spellAddresses(now)}.`,
    advice: "Nothing was sent. Send it again if you still mean it.",
  };
}

type HostCheck = Precheck<HostChange> & { found: DomainRecord };

/** `done` begins the audit entry, and `check` is given the host's addresses, if the registry has it. */
export function hostKind(
  name: string,
  done: string,
  check: (check: HostCheck, addresses: string[] | undefined) => Promise<Fault | undefined> | Fault | undefined,
): OperationKind<HostChange> {
  return {
    name,
    input: storedHostChange,
    async precheck(precheck) {
      const { found, input } = precheck;
      if (!found) return noLongerOurs;
      await cacheFound(precheck);
      return banOn(found, "update") ?? check({ ...precheck, found }, addressesOf(found, input.host));
    },
    async record(recording) {
      const { tx, operation, input } = recording;
      const row = await tx.domain.findUniqueOrThrow({ where: { name: domainNameOf(operation) } });
      const cached = addressesOf(typedDomain(row), input.host);
      const after = addressesOf(typedDomain(await cacheReply(recording)), input.host);
      // The precheck has just refreshed the row, unless a read has seen this very write since.
      const before = isSameGlue(cached, after) ? input.before : cached;
      const change = {
        field: "Host’s addresses",
        before: before?.join("\n") ?? null,
        after: after?.join("\n") ?? null,
      };
      const changes = isSameGlue(before, after) ? [] : [change];
      await auditWrite(recording, `${done} ${unicodeOf(input.host)}`, { changes });
    },
  };
}
