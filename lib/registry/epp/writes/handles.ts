import type * as epp from "@/lib/protocols/epp";
import { NO_SUCH_OBJECT, Refusal } from "@/lib/registry/epp/faults";
import { readHandle } from "@/lib/registry/epp/from-wire";
import { incomplete } from "@/lib/registry/epp/link";
import type { Contact, Fault, Phone } from "@/lib/registry/model";
import type { Finding, WriteResult } from "@/lib/registry/writes";
import { type Attempt, noRecord, type Procedure } from "./attempt";
import { Pending, showsPending } from "./pending";

type PostalInfo = epp.Draft<epp.PostalInfo>;

const gone: Fault = { id: "NO_HANDLE", cause: "missingHandle", message: "The registry has no such handle of ours." };

function toPhone(phone: Phone | undefined): [number?: string, extension?: string] {
  if (!phone) return [];
  const [local = "", extension] = phone.localNumber.split(/\s*x/);
  return [`+${phone.countryCode}.${(phone.areaCode + local).replace(/\D/g, "")}`, extension];
}

function toPostalInfo({ name, address }: Contact, form: PostalInfo["form"]): PostalInfo {
  if (!address)
    throw new Refusal({ id: "NEEDS_ADDRESS", message: "This registry needs an address for every contact." });
  const { line1, line2, city, region, postcode, country } = address;
  const street = [line1, line2].filter((line): line is string => Boolean(line));
  return { form, name, address: { street, city, region, postcode, country } };
}

function toReach(contact: Contact): Pick<epp.Contact, "email" | "phone" | "phoneExtension" | "fax" | "faxExtension"> {
  const [[phone, phoneExtension], [fax, faxExtension]] = [toPhone(contact.phone), toPhone(contact.fax)];
  return { email: contact.email, phone, phoneExtension, fax, faxExtension };
}

/** Compared as they would be sent, so that a phone number's layout is no difference. */
function isAsAsked(held: epp.Contact, wanted: Contact): boolean {
  const asSent = (contact: Contact): string => JSON.stringify([toPostalInfo(contact, "local"), toReach(contact)]);
  const { contact } = readHandle(held);
  return Boolean(contact.address) && asSent(contact) === asSent(wanted);
}

function resultOf({ now }: Attempt, held: epp.Contact): WriteResult {
  if (showsPending(held, "Create", "Update")) throw new Pending();
  return { at: now, handle: readHandle(held) };
}

async function readBack(attempt: Attempt, id: string): Promise<WriteResult> {
  const held = await attempt.objects.contact(id);
  if (!held) throw incomplete(id);
  attempt.objects.requireOurId(held);
  return resultOf(attempt, held);
}

const done = (result: WriteResult): Finding => ({ state: "done", result });

export const createHandle: Procedure<"createHandle"> = {
  async make(attempt, { handleId: id, contact }) {
    // A handle serves all of a connection's zones, so it takes the form that all of them allow.
    const isAscii = attempt.link.policies.some(({ contacts }) => contacts.text === "ascii");
    const postalInfo = [toPostalInfo(contact, isAscii ? "international" : "local")];
    await attempt.tell({ type: "contact:create", id, postalInfo, ...toReach(contact), authCode: attempt.code() });
    return readBack(attempt, id);
  },

  async find(attempt, { handleId, contact }, witness) {
    const held = await attempt.objects.contact(handleId, witness);
    // An id that was already in use, for someone else, is not this write's doing.
    if (!held || !(isAsAsked(held, contact) || attempt.isSinceSent(held.createdAt))) return noRecord;
    attempt.objects.requireOurId(held);
    return done(resultOf(attempt, held));
  },
};

export const updateHandle: Procedure<"updateHandle"> = {
  async make(attempt, { handleId: id, contact }) {
    const held = await attempt.objects.ourContact(id);
    if (!held) throw new Refusal(gone);
    const isAscii = /^[ -~]*$/.test(JSON.stringify(toPostalInfo(contact, "local")));
    const forms = held.postalInfo.map(({ form }) => form).filter((form) => isAscii || form === "local");
    const postalInfo = (forms.length > 0 ? forms : (["local"] as const)).map((form) => toPostalInfo(contact, form));
    const reach = toReach(contact);
    const phone = reach.phone ?? (held.phone ? null : undefined);
    const fax = reach.fax ?? (held.fax ? null : undefined);
    await attempt.tell({ type: "contact:update", id, change: { postalInfo, ...reach, phone, fax } });
    return readBack(attempt, id);
  },

  async find(attempt, { handleId, contact }, witness) {
    const held = await attempt.objects.ourContact(handleId, witness);
    if (!held) return { state: "refused", fault: gone };
    return isAsAsked(held, contact) ? done(resultOf(attempt, held)) : noRecord;
  },
};

export const deleteHandle: Procedure<"deleteHandle"> = {
  async make(attempt, { handleId: id }) {
    await attempt.tell({ type: "contact:delete", id }, [NO_SUCH_OBJECT]);
    return { at: attempt.now };
  },

  find: async (attempt, { handleId }, witness) =>
    (await attempt.objects.ourContact(handleId, witness)) ? noRecord : done({ at: attempt.now }),
};
