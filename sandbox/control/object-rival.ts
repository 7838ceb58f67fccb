// The rival's moves in a zone whose contacts and hosts are objects.
import { createAutomaticContact } from "@/sandbox/engine/contacts/contact-objects";
import { createHost } from "@/sandbox/engine/hosts/host-objects";
import { registerDomain } from "@/sandbox/engine/lifecycle/register-domain";
import type { Actor, Domain } from "@/sandbox/engine/model";
import { loadObject, requireObject } from "@/sandbox/engine/objects/store";
import { rulesOf } from "@/sandbox/engine/policies/rules";
import type { Scope } from "@/sandbox/engine/scope";

export interface RivalRegistrant {
  name?: string;
  email?: string;
}

export interface NewRivalDomain {
  name: string;
  termMonths: number;
  registrant: { name: string; email: string };
  cancelled?: boolean;
  ageDays?: number;
}

export const rivalHosts = ["ns1.harakeke.example", "ns2.harakeke.example"];
/** The rival pays whatever a name costs. */
export const ANY_PRICE = Number.MAX_SAFE_INTEGER;

const address = { streets: ["12 Example Street"], city: "Nelson", postcode: "7010", country: "NZ" };

export async function registerWithObjects(tx: Scope, rival: Actor, input: NewRivalDomain): Promise<Domain> {
  const { name, registrant } = input;
  const { requiredRoles, postalForms } = rulesOf(tx, name);
  for (const host of rivalHosts) {
    if (!(await loadObject(tx, "host", host))) await createHost(tx, rival, host, []);
  }
  const { name: id } = await createAutomaticContact(tx, rival.registrar.id, {
    postal: (postalForms[0] ?? []).map((form) => ({ form, name: registrant.name, address })),
    phone: { number: "+64.35550142" },
    email: registrant.email,
  });
  return registerDomain(tx, rival, {
    name,
    months: input.termMonths,
    agreedCents: ANY_PRICE,
    registrant: requiredRoles.includes("registrant") ? id : undefined,
    contacts: { add: requiredRoles.flatMap((role) => (role === "registrant" ? [] : { role, id })) },
    hosts: { add: rivalHosts },
  });
}

export async function registrantOf(tx: Scope, { registrant: { handleId } }: Domain): Promise<RivalRegistrant> {
  const card = handleId === undefined ? undefined : (await requireObject(tx, "contact", handleId)).details;
  return { name: card?.postal[0]?.name, email: card?.email };
}
