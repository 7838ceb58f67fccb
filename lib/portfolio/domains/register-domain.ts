import { z } from "zod";
import { chargeFor } from "@/lib/accounts/billing/charges";
import { agreedFee, lookUpPremium, premiumCents, requireAgreed } from "@/lib/accounts/billing/premiums";
import { agreedPrice, quotedCents, storedPrice } from "@/lib/accounts/billing/prices";
import { customerId, requireCustomer } from "@/lib/accounts/customers/require-customer";
import type { Actor } from "@/lib/platform/audit";
import type { Operation } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { assignContacts, contactChoices } from "@/lib/portfolio/handles/assign-contacts";
import { forgetMissingHandles } from "@/lib/portfolio/handles/cache-handles";
import { hostsOnTheirWay } from "@/lib/portfolio/hosts/hosts-on-their-way";
import { takeInDomains } from "@/lib/portfolio/sync/take-in-domains";
import type { Fault } from "@/lib/registry/model";
import { requireNewName, typedName } from "@/lib/registry/names/require-name";
import { describeTerm, requireTerm, termMonths } from "@/lib/registry/names/terms";
import { auditWrite } from "@/lib/registry/operations/audit-write";
import {
  domainNameOf,
  type Draft,
  type Journal,
  type OperationKind,
  type Step,
} from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey, submit } from "@/lib/registry/operations/submit";
import { keepReference } from "./assign-customer";
import { cacheReply } from "./cache-domains";
import { dsRecordsInput, readDsRecords } from "./ds-records";
import { keepRenewalTerm } from "./keep-renewal-term";
import { nameServersInput, readNameServers } from "./name-servers";
import { isHeld, requirePrivacyOption } from "./require-domain";

export const registrationInput = z.object({
  key: operationKey,
  name: typedName,
  customerId,
  termMonths,
  quotedCents,
  premiumCents,
  contacts: contactChoices.prefault({}),
  /** The domain's own, or else that of contacts made from details. A handle that is picked keeps its own setting. */
  privacy: z.boolean().default(false),
  nameServers: nameServersInput.default([]),
  dsRecords: dsRecordsInput.default([]),
});

export type RegistrationInput = z.output<typeof registrationInput>;

const storedRegistration = z.object({
  customerId: z.string(),
  termMonths: z.number(),
  price: storedPrice,
});
type Registration = z.output<typeof storedRegistration>;

/** A name may be ours unknown to us, as after a restore. Whoever ordered it must not go off and buy another. */
async function explainTaken({ db, clock, registries }: Journal, operation: Operation, fault: Fault): Promise<Fault> {
  if (fault.cause !== "nameTaken") return fault;
  const { connectionId } = operation;
  const name = domainNameOf(operation);
  const askedAt = clock.real();
  const read = await (await registries.get(connectionId)).readDomains([name]).catch(() => undefined);
  if (!read) return { ...fault, advice: "Nothing was charged. The registry did not say whose it is, so look it up." };
  const found = read.get(name);
  if (!found) return fault;
  const now = await clock.now();
  await db.$transaction((tx) => takeInDomains(tx, connectionId, [found], { askedAt, now }));
  return {
    id: "ALREADY_OURS",
    message: "This name is already registered with us, perhaps by an earlier copy of this order.",
    advice: "This one charged nothing. Check that the domain has the right customer.",
  };
}

export const registration: OperationKind<Registration> = {
  name: "domain.register",
  input: storedRegistration,
  explain: explainTaken,
  async record(recording) {
    const { tx, input, result } = recording;
    if (!result.domain) throw new Error("The registry's answer to a registration holds no domain");
    const { name, registeredAt, expiresAt } = result.domain;
    await cacheReply(recording);
    // A name that we held once before keeps its row, and so its history, but none of its last holder's choices.
    const domain = await tx.domain.update({
      where: { name },
      data: { customerId: input.customerId, atExpiry: "renew", renewalTermMonths: renewalTermAfter(input.termMonths) },
    });
    await chargeFor(recording, { ...input, kind: "registration", domain, from: registeredAt, to: expiresAt });
    await auditWrite(recording, `Registered ${domain.unicodeName} for ${describeTerm(input.termMonths)}`);
    await keepRenewalTerm(recording, domain);
    // The customer may have been merged, or given a new reference, while this was on its way.
    await keepReference(recording, domain);
  },
  refused: forgetMissingHandles,
};

/** Someone who buys ten years has not agreed to be billed for ten more. */
function renewalTermAfter(firstTermMonths: number): number {
  return Math.min(firstTermMonths, 12);
}

export async function planRegistration(
  draft: Draft,
  input: Omit<RegistrationInput, "key">,
  note?: string,
): Promise<Step<Registration>> {
  const { tx, now } = draft;
  const { name, unicodeName, policy, connectionId } = await requireNewName(tx, input.name);
  if (isHeld(await tx.domain.findUnique({ where: { name } }))) {
    throw new Problem(`${unicodeName} is already with us.`, { field: "name" });
  }
  const customer = await requireCustomer(tx, input.customerId);
  const { termMonths } = input;
  requireTerm(termMonths, policy);
  if (input.privacy) requirePrivacyOption(policy, "privacy");
  const nameServers = readNameServers(input.nameServers, name, policy);
  const dsRecords = readDsRecords(input.dsRecords, nameServers.length > 0, policy);
  const price = await agreedPrice(
    tx,
    { zone: policy.zone, termMonths, at: now, customerId: customer.id },
    input.quotedCents,
    input.premiumCents,
  );
  const { contacts, after } = await assignContacts(
    draft,
    { connectionId, customer, policy },
    input.contacts,
    input.privacy,
  );

  return {
    kind: registration,
    connectionId,
    summary: `Register ${unicodeName} for ${describeTerm(termMonths)}`,
    input: { customerId: customer.id, termMonths, price },
    write: {
      type: "createDomain",
      name,
      termMonths,
      registrantRef: customer.reference,
      contacts,
      nameServers,
      dsRecords,
      privacy: policy.privacy === "domain" ? input.privacy : undefined,
      fee: agreedFee(input.premiumCents),
      note,
    },
    after: [...after, ...(await hostsOnTheirWay(tx, connectionId, nameServers))],
  };
}

export async function registerDomain(portal: Portal, actor: Actor, input: RegistrationInput): Promise<OperationView> {
  const waitingSince = performance.now();
  const premium = await lookUpPremium(portal, input.name, { kind: "registration", termMonths: input.termMonths });
  return submit(portal, { actor, key: input.key, request: { register: input }, waitingSince }, (draft) => {
    requireAgreed(premium, input.premiumCents);
    return planRegistration(draft, input);
  });
}
