import { z } from "zod";
import { type Change, changeOf } from "@/lib/platform/change";
import { hasCode, Problem } from "@/lib/platform/problem";
import {
  changesBetween,
  describeDomain,
  describeNameServers,
  describePrivacy,
  inOneLine,
  isPrivate,
} from "@/lib/portfolio/domains/describe-domain";
import { nameServersInput } from "@/lib/portfolio/domains/name-servers";
import { planUpdate } from "@/lib/portfolio/domains/update-domain";
import { glueWarnings } from "@/lib/portfolio/hosts/glue-warnings";
import { applyEdit, editBetween, shownContact } from "@/lib/registry/contacts/contact-edit";
import { contactInput } from "@/lib/registry/contacts/contact-input";
import { holderName, isSameHolder, keepOrganisation } from "@/lib/registry/contacts/holder";
import { contactChanges, type Details, type TypedContact, typedContact } from "@/lib/registry/contacts/typed-contact";
import { type ContactRole, contactRoles } from "@/lib/registry/model";
import { typedName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey } from "@/lib/registry/operations/submit";
import { showContacts } from "./own-domains";
import type { Registrant } from "./sessions";
import { plainVersion, requireSeen } from "./stale-forms";
import { type Asked, requireUnfrozen, submitChange } from "./submit-change";

export const roleWords: Record<ContactRole, string> = {
  registrant: "holder",
  admin: "admin contact",
  technical: "technical contact",
};

const asking = { key: operationKey, name: typedName };

const typedServers = z
  .array(nameServersInput.element.extend({ line: z.int() }))
  .max(100, "That is far more name servers than a registry allows.");

/** A host begins each server, and any addresses follow it, however they are spread over lines. */
function splitServers(text: string): z.input<typeof typedServers> {
  const servers: { host: string; addresses: string[]; line: number }[] = [];
  for (const [at, line] of text.split("\n").entries()) {
    for (const word of line.split(/[\s,;()]+/).filter(Boolean)) {
      const last = servers.at(-1);
      if (last && /^([\d.]+|\[?[\da-f]*:[\da-f:.]*\]?)$/i.test(word)) last.addresses.push(word);
      else servers.push({ host: word, addresses: [], line: at + 1 });
    }
  }
  return servers;
}

/** All the servers share one box, so a fault in one of them must say where it is. */
function nameTheLine(error: unknown, servers: z.output<typeof typedServers>): never {
  const server = error instanceof Problem && servers[Number(/^nameServers\.(\d+)\./.exec(error.field ?? "")?.[1])];
  // Too few servers is the fault of no line.
  if (!server || hasCode(error, "too-few-name-servers")) throw error;
  throw new Problem(`Line ${server.line}, “${server.host}”: ${error.message}`, { field: error.field });
}

export const ownNameServersInput = z.object({
  ...asking,
  nameServers: z
    .string("Enter the name servers.")
    .max(5_000, "This is far too long.")
    .refine((text) => splitServers(text).length > 0, "Enter the name servers, one on each line.")
    .transform(splitServers)
    .pipe(typedServers),
  ...plainVersion(z.object({ nameServers: z.string(), dsRecords: z.string() })),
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
    requireSeen(
      input,
      changesBetween(input.was ?? {}, seen).map((change) => ({ ...change, after: inOneLine(change.after) })),
    );
    const isLeftAlone = input.dropDnssec && describeNameServers(input.nameServers) === input.was?.nameServers;
    const nameServers = isLeftAlone ? undefined : input.nameServers;
    const step = await planUpdate(draft, { name, nameServers, dsRecords, seen }).catch((error: unknown) =>
      nameTheLine(error, input.nameServers),
    );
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

function detailsOf({ name, organisation, email, phone, fax, address }: Details): Details {
  return { name, organisation, email, phone, fax, address };
}

function theirChanges(was: TypedContact | undefined, held: Details | undefined): Change[] {
  if (!was) return [];
  if (held) return contactChanges(was, typedContact(held));
  return changeOf("This contact", was.name, "");
}

/** There is no way to name a handle here: a registrant gives details, and the domain gets a handle of their own. */
export const ownContactInput = z.object({
  ...asking,
  role: z.enum(contactRoles),
  contact: contactInput,
  /** They know that a new name or organisation gives the domain to somebody else. */
  newHolder: z.stringbool().default(false),
  ...plainVersion(shownContact),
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
    const { was } = input;
    requireSeen(input, theirChanges(was, before));
    const typed = keepOrganisation(input.contact, before);
    const contact =
      was && before && theirChanges(was, before).length > 0
        ? applyEdit(detailsOf(before), editBetween(was, input.contact))
        : typed;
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

export const ownContactRemovalInput = z.object({
  ...asking,
  role: z.enum(["admin", "technical"]),
  ...plainVersion(shownContact),
});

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
    if (before) requireSeen(input, theirChanges(input.was, before));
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

export const ownPrivacyInput = z.object({
  ...asking,
  privacy: z.stringbool({ error: "Choose one." }),
  ...plainVersion(z.boolean()),
});

export function changeOwnPrivacy(
  portal: Portal,
  registrant: Registrant,
  input: z.output<typeof ownPrivacyInput>,
): Promise<Asked> {
  const { privacy } = input;
  return submitChange(portal, registrant, input, async (draft, domain) => {
    requireUnfrozen(domain);
    const { name, unicodeName } = domain;
    const held = isPrivate(domain);
    if (privacy !== held)
      requireSeen(input, changeOf("Privacy", describePrivacy(input.was ?? held), describePrivacy(held)));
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
