import {
  contactKeys,
  domainContactKeys,
  type Payload,
  readDate,
  writeDate,
  writeUnits,
} from "@/lib/registry/protocols/core";
import { balanceOf, handleOf } from "@/sandbox/core/accounts";
import { merge, requireObject, type Values } from "@/sandbox/core/objects";
import { type Answer, badValue, CoreRefusal } from "@/sandbox/core/refusal";
import { choiceOf, flagOf, type Handler, type Request } from "@/sandbox/core/request";
import { zoneOf } from "@/sandbox/engine/domains/names";
import { purgeDomain, restoreDomain } from "@/sandbox/engine/lifecycle/delete-domain";
import { editDomain } from "@/sandbox/engine/lifecycle/edit-domain";
import { extendDomain } from "@/sandbox/engine/lifecycle/extend-domain";
import { registerDomain, requireAvailable } from "@/sandbox/engine/lifecycle/register-domain";
import { setRegistryLock } from "@/sandbox/engine/lifecycle/registry-lock";
import { requireAtRest, requireOwnDomain, requireRegistered } from "@/sandbox/engine/lifecycle/standing";
import type { Domain } from "@/sandbox/engine/model";
import { chooseTerm, priceOf, rulesOf } from "@/sandbox/engine/policies/rules";
import { Refusal } from "@/sandbox/engine/refusal";
import { isRegistry } from "@/sandbox/engine/registrars/store";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { describeTransfer } from "./transfers";

/** The engine's word for a domain that is kept out of the zone. */
const RESERVED = ["clientHold"];

const nameIn = (payload: Payload): string => payload.get("domain-name") ?? "";
const dayOf = (date: Date): string => date.toISOString().slice(0, 10);

function monthsIn(payload: Payload): number | undefined {
  const years = payload.get("period");
  if (years !== undefined && !/^\d{1,2}$/.test(years)) throw badValue("period", "must be a whole number of years");
  return years === undefined ? undefined : Number(years) * 12;
}

export async function loadFields(tx: Transaction, name: string): Promise<Values> {
  return (
    (await query<{ fields: Values }>(tx, "SELECT fields FROM core_domains WHERE name = $1", [name]))[0]?.fields ?? {}
  );
}

/** The owner is copied, so a later change to that contact leaves the domain alone. The rest are references. */
async function saveFields({ tx, payload }: Request, { name, origin }: Domain, before: Values): Promise<void> {
  let fields = merge(before, payload, [...domainContactKeys, "ns-host"]);
  if (payload.get("owner-contact") !== undefined) {
    const owner = await requireObject(tx, "contact", payload.get("owner-contact"));
    const kept = Object.entries(fields).filter(([key]) => !contactKeys.includes(key));
    fields = { ...Object.fromEntries(kept), ...owner.fields, "owner-contact-origin": [owner.handle] };
  }
  for (const key of domainContactKeys) fields[key] = [(await requireObject(tx, "contact", fields[key]?.[0])).handle];
  const hosts: string[] = [];
  for (const given of fields["ns-host"] ?? []) hosts.push((await requireObject(tx, "host", given)).handle);
  if (new Set(hosts).size < hosts.length) throw badValue("ns-host", "names a host twice");
  await query(
    tx,
    `INSERT INTO core_domains VALUES ($1, $2, $3, $4)
     ON CONFLICT (name) DO UPDATE SET serial = $2, fields = $3, handles = $4`,
    [
      name,
      origin?.serial,
      { ...fields, "ns-host": hosts },
      [...hosts, ...domainContactKeys.flatMap((key) => fields[key] ?? [])],
    ],
  );
}

/** The engine has made the charge, and a refusal here undoes it. */
async function receipt({ tx, account }: Request, { name, expiresAt }: Domain, months: number): Promise<Answer> {
  const costs = writeUnits(priceOf(zoneOf(tx, name), name, months));
  if ((await balanceOf(tx, account)) < 0) throw new CoreRefusal("noCredit", `The account cannot pay ${costs}.`);
  return { "domain-name": name, period: String(months / 12), "expiration-date": writeDate(expiresAt), costs };
}

const create: Handler = async (request) => {
  const { tx, actor, payload } = request;
  const reserved = choiceOf(payload, "domain-state", ["reserved", "production"]) === "reserved";
  const months = monthsIn(payload) ?? 12;
  const domain = await registerDomain(tx, actor, {
    name: nameIn(payload),
    months,
    statuses: { add: reserved ? RESERVED : [] },
  });
  await saveFields(request, domain, {});
  return receipt(request, domain, months);
};

function stateOf({ lockedAt, cancelledAt, delegate }: Domain): string {
  return lockedAt ? "hold" : cancelledAt ? "expired" : delegate ? "production" : "reserved";
}

const inquire: Handler = async ({ tx, payload, account }) => {
  const domain = await requireRegistered(tx, nameIn(payload)).catch(async (error: unknown) => {
    // A name that could never be registered must not pass for a free one.
    if (error instanceof Refusal) await requireAvailable(tx, nameIn(payload));
    throw error;
  });
  const { transfer } = domain;
  return {
    "domain-name": domain.name,
    "domain-state": stateOf(domain),
    "expiration-date": writeDate(domain.expiresAt),
    ...(await loadFields(tx, domain.name)),
    ...(transfer && [transfer.gainerId, transfer.loserId].includes(account.id) && describeTransfer(tx, transfer)),
    "managing-registrar-id": handleOf(tx, domain.registrarId),
    created: writeDate(domain.registeredAt),
    "created-by": handleOf(tx, domain.origin?.creatorId ?? domain.registrarId),
    "last-modified": writeDate(domain.validFrom),
    "last-modified-by": handleOf(tx, domain.audit.registrarId),
  };
};

const modify: Handler = async (request) => {
  const { tx, actor, payload } = request;
  if (isRegistry(actor.registrar)) {
    const state = choiceOf(payload, "domain-state", ["hold", "production"]);
    if (!state) throw badValue("domain-state", "is all that the registry changes");
    await setRegistryLock(tx, actor.audit, await requireRegistered(tx, nameIn(payload)), state === "hold");
    return {};
  }
  const domain = await requireOwnDomain(tx, actor, nameIn(payload));
  const state = choiceOf(payload, "domain-state", ["reserved", "production"]);
  const flips = state !== undefined && (state === "production") !== domain.delegate;
  await editDomain(tx, actor, domain.name, {
    statuses: flips ? { [domain.delegate ? "add" : "remove"]: RESERVED } : {},
  });
  if (payload.get("owner-contact") !== undefined && !flagOf(payload, "approved-owner-change")) {
    throw badValue("approved-owner-change", "must be yes, to change the owner");
  }
  await saveFields(request, domain, await loadFields(tx, domain.name));
  return {};
};

/** The name is free at once, and nothing is refunded. */
const remove: Handler = async ({ tx, actor, payload }) => {
  const domain = await requireOwnDomain(tx, actor, nameIn(payload));
  requireAtRest({ ...domain, cancelledAt: null });
  await purgeDomain(tx, domain);
  return {};
};

const renew: Handler = async (request) => {
  const { tx, actor, payload } = request;
  let domain = await requireOwnDomain(tx, actor, nameIn(payload));
  const { name } = domain;
  const months = chooseTerm(rulesOf(tx, name).terms.renew, monthsIn(payload));
  const from = payload.get("expiration-date") ? readDate(payload.get("expiration-date")) : domain.expiresAt;
  if (!from) throw badValue("expiration-date", "must be YYYYMMDD, with or without HH:MM:SS");
  if (dayOf(from) !== dayOf(domain.expiresAt))
    throw new Refusal("expiry-mismatch", { value: writeDate(domain.expiresAt) });

  // To the engine, renewing an expired domain is a restore, which adds the first year.
  const rest = domain.cancelledAt ? months - 12 : months;
  if (domain.cancelledAt) domain = await restoreDomain(tx, actor, name);
  if (rest > 0)
    ({ domain } = await extendDomain(tx, actor, { name, currentExpiry: dayOf(domain.expiresAt), months: rest }));
  return receipt(request, domain, months);
};

export const domains = { create, inquire, modify, delete: remove, renew };
