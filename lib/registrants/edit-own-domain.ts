import { z } from "zod";
import { contactInput } from "@/lib/customers/contact-input";
import { holderName, isSameHolder, keepOrganisation } from "@/lib/customers/holder";
import { describeDomain } from "@/lib/domains/describe-domain";
import { nameServersInput } from "@/lib/domains/name-servers";
import { typedName } from "@/lib/domains/require-domain";
import { planUpdate } from "@/lib/domains/update-domain";
import { glueWarnings } from "@/lib/hosts/glue-warnings";
import { operationKey } from "@/lib/operations/submit";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/portal";
import { type ContactRole, contactRoles } from "@/lib/registry/model";
import { showContacts } from "./own-domains";
import type { Registrant } from "./sessions";
import { type Asked, requireUnfrozen, submitChange } from "./submit-change";

export const roleWords: Record<ContactRole, string> = {
  registrant: "holder",
  admin: "admin contact",
  technical: "technical contact",
};

const asking = { key: operationKey, name: typedName };

/** A host begins each server, and any addresses follow it, however they are spread over lines. */
function splitServers(text: string): z.input<typeof nameServersInput> {
  const servers: { host: string; addresses: string[] }[] = [];
  for (const word of text.split(/[\s,;()]+/).filter(Boolean)) {
    const last = servers.at(-1);
    if (last && /^([\d.]+|\[?[\da-f]*:[\da-f:.]*\]?)$/i.test(word)) last.addresses.push(word);
    else servers.push({ host: word, addresses: [] });
  }
  return servers;
}

export const ownNameServersInput = z.object({
  ...asking,
  nameServers: z
    .string("Enter the name servers.")
    .max(5_000, "This is far too long.")
    .refine((text) => splitServers(text).length > 0, "Enter the name servers, one on each line.")
    .transform(splitServers)
    .pipe(nameServersInput),
  dropDnssec: z.stringbool().default(false),
});

export function changeOwnNameServers(
  portal: Portal,
  registrant: Registrant,
  input: z.output<typeof ownNameServersInput>,
): Promise<Asked> {
  return submitChange(portal, registrant, input, async (draft, domain) => {
    requireUnfrozen(domain);
    const { name, unicodeName } = domain;
    const seen = describeDomain(domain);
    const dsRecords = input.dropDnssec ? [] : undefined;
    const step = await planUpdate(draft, { name, nameServers: input.nameServers, dsRecords, seen });
    const { wanted } = step.input;
    return {
      step,
      headline: wanted.nameServers
        ? `The name servers of ${unicodeName} have changed`
        : `The DNSSEC setting of ${unicodeName} has changed`,
      details: [
        ...(wanted.nameServers ? [`They are now:\n${wanted.nameServers}`, `They were:\n${seen.nameServers}`] : []),
        ...(wanted.nameServers ? glueWarnings(input.nameServers) : []),
        ...(wanted.dsRecords ? ["Its DS records were removed, which turns DNSSEC off."] : []),
      ],
    };
  });
}

/** There is no way to name a handle here: a registrant gives details, and the domain gets a handle of their own. */
export const ownContactInput = z.object({
  ...asking,
  role: z.enum(contactRoles),
  contact: contactInput,
  /** They know that a new name or organisation gives the domain to somebody else. */
  newHolder: z.stringbool().default(false),
});

export function changeOwnContact(
  portal: Portal,
  registrant: Registrant,
  input: z.output<typeof ownContactInput>,
): Promise<Asked> {
  const { role } = input;
  return submitChange(portal, registrant, input, async (draft, domain) => {
    requireUnfrozen(domain);
    const { name, unicodeName } = domain;
    const before = (await showContacts(draft.tx, registrant, domain))[role];
    const contact = keepOrganisation(input.contact, before);
    if (role === "registrant" && before && !isSameHolder(before, contact) && !input.newHolder) {
      const message = `This would make ${holderName(contact)} the legal holder of ${unicodeName}. Tick the box if you mean it.`;
      throw new Problem(message, { field: "newHolder" });
    }
    const contacts = { [role]: { use: "details", contact } };
    const step = await planUpdate(draft, { name, contacts, seen: describeDomain(domain) });
    const { announced } = step.input;
    return {
      step,
      headline: `The ${roleWords[role]} of ${unicodeName} has new details`,
      // The details themselves stay out, since the mail also goes to whoever they replace.
      details: [
        `The ${roleWords[role]} is ${holderName(contact)}, at ${contact.email}.`,
        ...(announced ? [announced] : []),
      ],
      alsoTell: before && before.email.toLowerCase() !== contact.email.toLowerCase() ? [before.email] : [],
    };
  });
}

export const ownContactRemovalInput = z.object({ ...asking, role: z.enum(["admin", "technical"]) });

export function removeOwnContact(
  portal: Portal,
  registrant: Registrant,
  input: z.output<typeof ownContactRemovalInput>,
): Promise<Asked> {
  const { role } = input;
  return submitChange(portal, registrant, input, async (draft, domain) => {
    requireUnfrozen(domain);
    const { name, unicodeName } = domain;
    const before = (await showContacts(draft.tx, registrant, domain))[role];
    return {
      step: await planUpdate(draft, { name, contacts: { [role]: { use: "default" } }, seen: describeDomain(domain) }),
      headline: `The ${roleWords[role]} of ${unicodeName} has been removed`,
      details: [
        role === "admin" || domain.policy.contacts.technicalStandIn === "registrant"
          ? `The holder is now the ${roleWords[role]} too.`
          : "We are now the technical contact.",
      ],
      alsoTell: before ? [before.email] : [],
    };
  });
}

export const ownPrivacyInput = z.object({ ...asking, privacy: z.stringbool({ error: "Choose one." }) });

export function changeOwnPrivacy(
  portal: Portal,
  registrant: Registrant,
  input: z.output<typeof ownPrivacyInput>,
): Promise<Asked> {
  const { privacy } = input;
  return submitChange(portal, registrant, input, async (draft, domain) => {
    requireUnfrozen(domain);
    const { name, unicodeName } = domain;
    const shown = await showContacts(draft.tx, registrant, domain);
    // Another customer's private details are not this one's to publish, so those handles stay.
    const kept = contactRoles
      .filter((role) => shown[role]?.withheld)
      .map((role) => [role, { use: "handle", handleId: domain.contacts[role]?.handleId }] as const);
    return {
      step: await planUpdate(draft, { name, privacy, contacts: Object.fromEntries(kept) }),
      headline: `Privacy is ${privacy ? "on" : "off"} for ${unicodeName}`,
      details: [
        `A public search ${privacy ? "no longer shows" : "now shows"} your phone numbers and street addresses.`,
      ],
    };
  });
}
