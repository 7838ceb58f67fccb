import { domainStatuses, type GraceStatus, privacyProperty } from "@/lib/registry/protocols/epp";
import { unicodeName, zoneOf } from "@/sandbox/engine/domains/names";
import { isValidCode } from "@/sandbox/engine/domains/transfer-codes";
import { loadHostsUnder } from "@/sandbox/engine/hosts/links";
import { awaitsReport } from "@/sandbox/engine/lifecycle/delete-domain";
import { endsOf } from "@/sandbox/engine/lifecycle/due-dates";
import { requireAvailable } from "@/sandbox/engine/lifecycle/register-domain";
import { isMoving, requireRegistered } from "@/sandbox/engine/lifecycle/standing";
import { type Cause, loadChargesInGrace } from "@/sandbox/engine/lifecycle/term-charges";
import type { Domain } from "@/sandbox/engine/model";
import { rulesOf } from "@/sandbox/engine/policies/rules";
import { Refusal } from "@/sandbox/engine/refusal";
import type { Scope } from "@/sandbox/engine/scope";
import type { Reply } from "@/sandbox/epp/results";
import { quotePrices } from "./fees";
import { type Handlers, requireFewToCheck } from "./handler";
import { clientIdOf, repositoryIdOf, showStatuses } from "./wire";

/** EPP allows a reason 32 characters. "Registered" is IRS's word. */
const checkReasons: Partial<Record<Refusal["reason"], string>> = {
  "name-taken": "Registered",
  "name-prohibited": "Reserved",
  "unknown-zone": "Not a zone of this registry",
};

const graceOf: Record<Cause, GraceStatus> = {
  create: "addPeriod",
  renew: "renewPeriod",
  restore: "renewPeriod",
  autoRenew: "autoRenewPeriod",
  transfer: "transferPeriod",
};

const registryLocks = ["Delete", "Renew", "Transfer", "Update"].map((what) => `server${what}Prohibited`);
const wireRoles = [
  ["admin", "admin"],
  ["technical", "tech"],
  ["billing", "billing"],
] as const;

export const domainReads: Handlers<"domain:check" | "domain:info"> = {
  async "domain:check"({ tx }, { names, extensions: { fee } = {} }) {
    const zones = tx.zones.filter((zone) => names.some((name) => name.toLowerCase().endsWith(`.${zone.name}`)));
    requireFewToCheck(zones, "domains", names.length);
    const results = [];
    for (const name of names) {
      const reason = await whyUnavailable(tx, name);
      results.push({ name, available: !reason, reason });
    }
    const prices = fee && { ...(await quotePrices(tx, names, fee)), version: fee.version };
    return { data: { type: "domain:check", results }, extensions: { prices } };
  },

  async "domain:info"({ tx, actor }, { name: given, hosts = "all", authCode }) {
    const domain = await requireRegistered(tx, given);
    const { name, origin, registeredAt, validFrom } = domain;
    if (!origin) throw new Error(`${name} is in a zone with objects, but has no serial.`);
    const isSponsor = domain.registrarId === actor.registrar.id;
    const hasCode = !isSponsor && authCode !== undefined && rulesOf(tx, name).codeOpensInfo;
    if (hasCode && !isValidCode(tx, domain, authCode)) throw new Refusal("wrong-code", { value: name });
    const isOpen = isSponsor || hasCode === true;
    const reasons: Partial<Record<string, string>> = domain.serverStatuses;
    const isUpdated = validFrom > registeredAt;
    const children = isOpen && (hosts === "all" || hosts === "subordinate") ? await loadHostsUnder(tx, name) : [];
    return {
      data: {
        type: "domain:info",
        name,
        repositoryId: repositoryIdOf(origin.serial),
        statuses: showStatuses(domainStatuses, statusesOf(domain)).map(({ status }) => ({
          status,
          reason: (isOpen && reasons[status]) || undefined,
        })),
        ...(isOpen && {
          registrant: domain.registrant.handleId,
          contacts: wireRoles.flatMap(([own, role]) =>
            domain[own]?.handleId ? { role, id: domain[own].handleId } : [],
          ),
        }),
        nameServers: hosts === "all" || hosts === "delegated" ? domain.nameServers.map(({ host }) => host) : [],
        childHosts: children.map((host) => host.name),
        sponsor: clientIdOf(tx, domain.registrarId),
        createdBy: clientIdOf(tx, origin.creatorId),
        createdAt: registeredAt.toISOString(),
        updatedBy: isUpdated ? clientIdOf(tx, domain.audit.registrarId) : undefined,
        updatedAt: isUpdated ? validFrom.toISOString() : undefined,
        expiresAt: domain.expiresAt.toISOString(),
        transferredAt: domain.transferredAt?.toISOString(),
      },
      extensions: await extensionsOf(tx, domain, isOpen),
    };
  },
};

async function whyUnavailable(tx: Scope, name: string): Promise<string | undefined> {
  try {
    await requireAvailable(tx, name);
    return undefined;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (error.reason === "name-taken" && (await requireRegistered(tx, name)).cancelledAt) return "Pending delete";
    return checkReasons[error.reason] ?? "Not a valid name in this zone";
  }
}

export function statusesOf(domain: Domain): string[] {
  const held = [
    ...domain.statuses,
    ...new Set([...Object.keys(domain.serverStatuses), ...(domain.lockedAt ? registryLocks : [])]),
    ...(domain.nameServers.length === 0 ? ["inactive"] : []),
    ...(isMoving(domain) ? ["pendingTransfer"] : []),
  ];
  // RFC 5731 does not let pendingDelete stand beside a ban on deleting.
  return domain.cancelledAt
    ? [...held.filter((status) => !status.endsWith("DeleteProhibited")), "pendingDelete"]
    : held;
}

async function extensionsOf(tx: Scope, domain: Domain, isOpen: boolean): Promise<Reply["extensions"]> {
  const { name, dsRecords } = domain;
  const graces = await gracesOf(tx, domain);
  const statuses = [...new Set(graces.map(({ status }) => status))].map((status) => ({ status }));
  const unicode = unicodeName(name);
  return {
    dnssec: dsRecords.length > 0 ? { dsRecords } : undefined,
    grace: graces[0] && { statuses },
    graceEnd: graces[0] && { endsAt: graces[0].endsAt.toISOString() },
    idn: unicode === name ? undefined : { table: zoneOf(tx, name).name, unicodeName: unicode },
    fury: isOpen && rulesOf(tx, name).offersPrivacy ? { properties: [privacyProperty(domain.privacy)] } : undefined,
  };
}

/** The one that began last comes first. */
async function gracesOf(tx: Scope, domain: Domain): Promise<{ status: GraceStatus; endsAt: Date }[]> {
  if (!domain.cancelledAt) {
    const charges = await loadChargesInGrace(tx, domain);
    return charges.map(({ registrantRef: cause, confirmsAt }) => ({ status: graceOf[cause], endsAt: confirmsAt }));
  }
  if (domain.reportDueAt && awaitsReport(tx, domain)) return [{ status: "pendingRestore", endsAt: domain.reportDueAt }];
  const { redemption, release } = endsOf(tx, domain.name, domain.cancelledAt);
  return [
    tx.now < redemption
      ? { status: "redemptionPeriod", endsAt: redemption }
      : { status: "pendingDelete", endsAt: release },
  ];
}
