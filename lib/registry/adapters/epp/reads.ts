import { inBatches, severalAtOnce } from "@/lib/platform/lists";
import { incomplete } from "@/lib/registry/adapters/faults";
import { readEach } from "@/lib/registry/adapters/reads";
import type { Fee, NameStatus, Whois } from "@/lib/registry/model";
import type * as epp from "@/lib/registry/protocols/epp";
import { type Purchase, type RegistryReads, RegistryUnavailable } from "@/lib/registry/registry";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { NO_SUCH_OBJECT, NOT_AUTHORISED } from "./faults";
import { askFee, readFees } from "./fees";
import { type DomainInfo, hasStatus, readHandle, readName, readState } from "./from-wire";
import { dataOf, type Link } from "./link";
import { Objects } from "./objects";
import { policyOfZone } from "./published-policy";

/** A check's reason is free text. IRS's for a taken name is "Registered". */
const CANCELLED = /pending ?delete|redemption/i;
const TAKEN = /^(already )?(registered|in use|taken|exists|not available|unavailable)|exists|in use/i;
const UNIMPLEMENTED = [2101, 2102, 2307];

type Checked = epp.ResponseData<"domain:check">["results"][number] & { fee?: Fee };

/** Each zone's names in batches of its own size. */
async function check(
  link: Link,
  names: string[],
  purchaseIn: (policy: ZonePolicy) => Purchase,
): Promise<Map<string, Checked>> {
  const hasFees = names.length > 0 && Boolean((await link.supports()).fee);
  const unique = [...new Set(names)];
  const batches = [...link.policies, undefined].flatMap((policy) => {
    const fee = hasFees && policy?.can.quoteFees ? askFee(purchaseIn(policy)) : undefined;
    const inZone = unique.filter((name) => link.policyOf(name) === policy);
    return inBatches(inZone, policy?.limits.namesPerCheck ?? 1).map((some) => ({ some, fee }));
  });
  const results = await severalAtOnce(batches, link.atOnce, async ({ some, fee }) => {
    const answer = await link.ask({ type: "domain:check", names: some, extensions: { fee } });
    const fees = readFees(answer.response.extensions.prices);
    return dataOf(answer, some.join(", ")).results.map((result): [string, Checked] => {
      const name = readName(result.name);
      return [name, { ...result, fee: fees.get(name) }];
    });
  });
  return new Map(results.flat());
}

function statusOf(name: string, checked: Checked | undefined): NameStatus {
  if (!checked) throw incomplete(name);
  const { available, reason, fee } = checked;
  if (available) return { name, status: "available", fee };
  if (reason && CANCELLED.test(reason)) return { name, status: "cancelled" };
  if (!reason || TAKEN.test(reason)) return { name, status: "active" };
  return { name, status: "barred", reason: `The registry says: ${reason.replace(/\.?$/, ".")}` };
}

function readWhois(info: DomainInfo, link: Link): Whois {
  const state = readState(info, link.policyOf(readName(info.name)));
  const { name, status, registeredAt, expiresAt, cancelledAt, lockedAt, delegated, dsRecords, transferWaiting } = state;
  const hosts = [...info.nameServers, ...info.hostAttributes.map((host) => host.name)];
  return {
    ...{ name, status, registeredAt, expiresAt, cancelledAt, lockedAt, delegated, dsRecords },
    registryBans: state.registryBans,
    transferBar: transferWaiting ? "waiting" : hasStatus(info, "clientTransferProhibited") ? "locked" : undefined,
    registrar: { name: `Registrar ${info.sponsor}`, email: "", privacy: false },
    contacts: {},
    nameServers: hosts.map((host) => ({ host: readName(host), addresses: [] })),
  };
}

export function eppReads(open: () => Promise<Link>): RegistryReads {
  return {
    async checkNames(names) {
      const checked = await check(await open(), names, ({ terms }) => ({
        kind: "registration",
        termMonths: terms.minMonths,
      }));
      return names.map((name) => statusOf(name, checked.get(name)));
    },

    async readFees(names, purchase) {
      const link = await open();
      const quotable = names.filter((name) => link.policyOf(name)?.can.quoteFees);
      const checked = await check(link, quotable, () => purchase);
      return new Map([...checked].flatMap(([name, { fee }]) => (fee ? [[name, fee]] : [])));
    },

    async whois(name) {
      const link = await open();
      const found = await new Objects(link).othersDomain(name);
      if (found !== "hidden") return found && readWhois(found, link);
      return { name, status: "active", delegated: true, contacts: {}, nameServers: [], dsRecords: [] };
    },

    checkTransferCode() {
      const message = "This registry checks a code only when the transfer is asked for.";
      return Promise.reject(new RegistryUnavailable({ id: "NOT_OFFERED", message }));
    },

    async readDomains(names) {
      const objects = new Objects(await open());
      return readEach(names, objects.link.atOnce, async (name) => {
        const info = await objects.ourDomain(name);
        return info && objects.record(info);
      });
    },

    async readHandles(handleIds) {
      const objects = new Objects(await open());
      return readEach(handleIds, objects.link.atOnce, async (id) => {
        const contact = await objects.ourContact(id);
        return contact && readHandle(contact);
      });
    },

    readTransfer: async (name) => new Objects(await open()).transfer(name),

    async readPolicy(name) {
      const link = await open();
      const { zones, fee } = await link.supports();
      if (!zones) return undefined;
      const answer = await link.ask({ type: "zone:info", name }, [NO_SUCH_OBJECT, NOT_AUTHORISED]);
      if (!answer.ok) return undefined;
      const { data: system } = (await link.ask({ type: "zone:system" }, [NOT_AUTHORISED, ...UNIMPLEMENTED])).response;
      // Idle connections are greeted well before the registry would drop them.
      const { idleTimeoutMs = 0 } = system ?? {};
      if (idleTimeoutMs >= 2_000) link.client.setLimits({ keepAliveMs: Math.min(idleTimeoutMs / 2, 120_000) });
      return policyOfZone(dataOf(answer, `.${name}`).zone, { quotesFees: Boolean(fee), system });
    },
  };
}
