// The rival's part in .test, for the sandbox's controls. It goes through the same requests as any registrar.
import { randomUUID } from "node:crypto";
import { addDays } from "@/lib/platform/calendar";
import { Problem } from "@/lib/platform/problem";
import { type Fields, Payload, writePayload } from "@/lib/registry/protocols/core";
import { type NewRivalDomain, rivalHosts } from "@/sandbox/control/object-rival";
import { requireRegistered } from "@/sandbox/engine/lifecycle/standing";
import type { Domain } from "@/sandbox/engine/model";
import { registrarOf } from "@/sandbox/engine/registrars/store";
import { scopeTo } from "@/sandbox/engine/scope";
import type { Transaction } from "@/sandbox/engine/transaction";
import { coreAccounts, loadAccount } from "./accounts";
import { type Answer, refusalOf } from "./refusal";
import type { Handler } from "./request";
import { contacts, hosts } from "./requests/contacts-and-hosts";
import { domains, loadFields } from "./requests/domains";
import { transferDomain } from "./requests/transfers";

async function asRival(all: Transaction, handler: Handler, fields: Fields): Promise<Answer> {
  const tx = scopeTo(all, "core");
  const account = await loadAccount(tx, coreAccounts.rival.clientId);
  const officer = account?.officers[0];
  if (!account || !officer) throw new Error("The rival has no CORE account.");
  const audit = { registrarId: account.id, actionId: `sandbox-${randomUUID()}` };
  const payload = Payload.of(fields);
  try {
    // Only to refuse what the wire could not have carried.
    writePayload(payload);
    return await handler({ tx, payload, account, officer, actor: { registrar: registrarOf(tx, account.id), audit } });
  } catch (error) {
    const refusal = refusalOf(error);
    throw refusal ? new Problem(refusal.message) : error;
  }
}

export async function registerAtCoreRival(tx: Transaction, input: NewRivalDomain): Promise<Domain> {
  const { name, registrant } = input;
  if (input.cancelled) throw new Problem("A CORE registry frees a name as soon as it is cancelled.");
  const then = { ...tx, now: addDays(tx.now, -(input.ageDays ?? 0)) };
  const { handle } = await asRival(then, contacts.create, {
    ...{ individual: "yes", lname: registrant.name, email: registrant.email, phone: "+64 3 5550142" },
    ...{ address: "12 Example Street", city: "Nelson", "postal-code": "7010", country: "NZ" },
  });
  const servers: string[] = [];
  for (const host of rivalHosts) {
    servers.push(String((await asRival(then, hosts.create, { "domain-name": host })).handle));
  }
  await asRival(then, domains.create, {
    ...{ "domain-name": name, period: String(input.termMonths / 12), "ns-host": servers },
    ...{ "owner-contact": handle, "admin-contact": handle, "tech-contact": handle, "zone-contact": handle },
  });
  return requireRegistered(scopeTo(tx, "core"), name);
}

export async function coreOwnerOf(tx: Transaction, domain: Domain): Promise<{ name?: string; email?: string }> {
  const { fname = [], lname = [], organization = [], email = [] } = await loadFields(tx, domain.name);
  return { name: [...fname, ...lname].join(" ") || organization[0], email: email[0] };
}

/** The transfer then waits for the losing registrar. */
export async function coreRivalAsks(tx: Transaction, name: string): Promise<Domain> {
  await asRival(tx, transferDomain, { "domain-name": name });
  return requireRegistered(scopeTo(tx, "core"), name);
}
