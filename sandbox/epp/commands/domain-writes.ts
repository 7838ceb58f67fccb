import { type DsRecord, type EppCommand, type FuryProperty, privacyOf } from "@/lib/registry/protocols/epp";
import { parseName, unicodeName, zoneOf } from "@/sandbox/engine/domains/names";
import { deleteDomain, reportRestore, restoreDomain } from "@/sandbox/engine/lifecycle/delete-domain";
import { type ContactLink, type DomainEdit, editDomain } from "@/sandbox/engine/lifecycle/edit-domain";
import { extendDomain, monthsBehind } from "@/sandbox/engine/lifecycle/extend-domain";
import { registerDomain } from "@/sandbox/engine/lifecycle/register-domain";
import { requireOwnDomain } from "@/sandbox/engine/lifecycle/standing";
import { loadChargesInGrace } from "@/sandbox/engine/lifecycle/term-charges";
import { chooseTerm, priceOf, rulesOf } from "@/sandbox/engine/policies/rules";
import { EppRefusal, type Reply } from "@/sandbox/epp/results";
import { agreedCents, receipt, refund } from "./fees";
import type { Call, Handlers } from "./handler";
import { listChange, monthsOf, statusesIn } from "./wire";

type Create = EppCommand<"domain:create">;
type Update = EppCommand<"domain:update">;

export const domainWrites: Handlers<"domain:create" | "domain:update" | "domain:renew" | "domain:delete"> = {
  async "domain:create"({ tx, actor }, command) {
    const { dnssec, idn, fee, fury } = command.extensions ?? {};
    const { name, zone } = parseName(tx, command.name);
    if (name.startsWith("xn--") && !idn) throw new EppRefusal(2003, "An xn-- name needs the idn extension");
    if (idn?.unicodeName && idn.unicodeName.normalize().toLowerCase() !== unicodeName(command.name.toLowerCase())) {
      throw new EppRefusal(2005, "The Unicode name is not the xn-- name's");
    }
    const months = chooseTerm(rulesOf(tx, name).terms.create, monthsOf(command.period));
    const { registeredAt, expiresAt } = await registerDomain(tx, actor, {
      name,
      months,
      agreedCents: agreedCents(fee),
      registrant: command.registrant,
      contacts: { add: contactsIn(command) },
      hosts: { add: hostsIn(command) },
      dsRecords: dnssec && { add: dsRecordsIn(dnssec) },
      code: command.authCode,
      privacy: privacyIn(fury?.properties),
    });
    return {
      data: { type: "domain:create", name, createdAt: registeredAt.toISOString(), expiresAt: expiresAt.toISOString() },
      extensions: { fee: receipt("create", priceOf(zone, name, months)) },
    };
  },

  async "domain:update"(call, command) {
    const edit = editIn(command);
    const isEmpty =
      [command.add, command.remove].every((links) => Object.values(links ?? {}).flat().length === 0) &&
      [edit.registrant, edit.code, edit.dsRecords, edit.privacy].every((part) => part === undefined);
    if (command.extensions?.restore) {
      if (!isEmpty) throw new EppRefusal(2306, "A restore cannot change anything else");
      return restore(call, command);
    }
    if (isEmpty) throw new EppRefusal(2003, "The update changes nothing");
    await editDomain(call.tx, call.actor, command.name, edit);
    return {};
  },

  async "domain:renew"({ tx, actor }, command) {
    const { domain, months } = await extendDomain(tx, actor, {
      name: command.name,
      currentExpiry: command.currentExpiry.slice(0, 10),
      months: monthsOf(command.period),
      agreedCents: agreedCents(command.extensions?.fee),
    });
    const { name, expiresAt } = domain;
    return {
      data: { type: "domain:renew", name, expiresAt: expiresAt.toISOString() },
      extensions: { fee: receipt("renew", priceOf(zoneOf(tx, name), name, months)) },
    };
  },

  async "domain:delete"({ tx, actor }, { name }) {
    const charges = await loadChargesInGrace(tx, await requireOwnDomain(tx, actor, name));
    const { released } = await deleteDomain(tx, actor, name);
    const fee = refund(charges.reduce((sum, { cents }) => sum + cents, 0));
    return { code: released ? 1000 : 1001, extensions: { fee } };
  },
};

async function restore({ tx, actor }: Call, { name, extensions: { restore, fee } = {} }: Update): Promise<Reply> {
  if (restore?.operation === "report") {
    if (!restore.report) throw new EppRefusal(2003, "The report is missing");
    await reportRestore(tx, actor, name);
    return {};
  }
  if (restore?.report) throw new EppRefusal(2306, "A report follows its request, in a command of its own");
  const before = await requireOwnDomain(tx, actor, name);
  const { cancelledAt } = await restoreDomain(tx, actor, name, agreedCents(fee));
  return {
    extensions: {
      restore: cancelledAt ? { statuses: [{ status: "pendingRestore" }] } : undefined,
      fee: receipt("update", priceOf(zoneOf(tx, before.name), before.name, monthsBehind(tx, before))),
    },
  };
}

function editIn(command: Update): DomainEdit {
  const { change, extensions: { dnssec, fury } = {} } = command;
  if (dnssec?.urgent) throw new EppRefusal(2102, "No DNSSEC change is urgent here");
  if (dnssec?.maxSignatureLife) throw signatureLife();
  const isWithdrawn = privacyIn(fury?.remove) === true || fury?.remove.some(({ removeAll }) => removeAll);
  return {
    registrant: change?.registrant === null ? "" : change?.registrant,
    contacts: listChange(command, contactsIn),
    hosts: listChange(command, hostsIn),
    statuses: listChange(command, statusesIn),
    dsRecords: dnssec && { ...listChange<DsSet, DsRecord>(dnssec, dsRecordsIn), removeAll: dnssec.remove?.all },
    code: change?.removeAuthCode ? null : change?.authCode,
    privacy: privacyIn(fury?.add) ?? (isWithdrawn ? false : undefined),
  };
}

function contactsIn({ contacts }: Pick<Create, "contacts">): ContactLink[] {
  return contacts.map(({ id, role }) => {
    if (!role) throw new EppRefusal(2003, `The contact ${id} has no type`);
    return { id, role: role === "tech" ? "technical" : role };
  });
}

function hostsIn({ nameServers, hostAttributes }: Pick<Create, "nameServers" | "hostAttributes">): string[] {
  if (hostAttributes.length > 0) throw new EppRefusal(2102, "Name servers are host objects here, and not attributes");
  return nameServers;
}

interface DsSet {
  dsRecords: DsRecord[];
  keys: unknown[];
  maxSignatureLife?: number;
}

const signatureLife = (): EppRefusal => new EppRefusal(2102, "The registry chooses the life of its signatures");

function dsRecordsIn({ dsRecords, keys, maxSignatureLife }: DsSet): DsRecord[] {
  if (keys.length > 0) throw new EppRefusal(2306, "The registry takes DS records, and not keys");
  if (maxSignatureLife) throw signatureLife();
  return dsRecords;
}

function privacyIn(properties: readonly FuryProperty[] = []): boolean | undefined {
  const stray = properties.find(
    (each) => each.key !== "PRIVACY" || (!each.removeAll && privacyOf([each]) === undefined),
  );
  if (stray) throw new EppRefusal(2306, "The only property is PRIVACY, which is PRIVATE or PUBLIC");
  return privacyOf(properties);
}
