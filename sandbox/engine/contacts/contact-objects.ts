import { loadDomainsUsing } from "@/sandbox/engine/domains/store";
import type { Actor } from "@/sandbox/engine/model";
import { changeStatuses, type ListChange, requireNoStatus } from "@/sandbox/engine/objects/lists";
import {
  addObject,
  type ContactCard,
  loadObject,
  nextSerial,
  type Phone,
  type PostalDetails,
  type RegistryObject,
  removeObject,
  requireOwnObject,
  saveObject,
} from "@/sandbox/engine/objects/store";
import type { ObjectRules } from "@/sandbox/engine/policies/object-rules";
import { invalidField, Refusal } from "@/sandbox/engine/refusal";
import type { Scope } from "@/sandbox/engine/scope";
import { isCountry, isEmail } from "./check-contact";

type ContactObject = RegistryObject<"contact">;

/** What is absent stays as it is. An empty organisation or number is removed. */
interface CardChange extends Partial<Omit<ContactCard, "postal">> {
  postal?: (Partial<PostalDetails> & Pick<PostalDetails, "form">)[];
  statuses?: ListChange<string>;
}

const AUTOMATIC_PREFIX = "auto-";
const MAX_EXTENSION_DIGITS = 10;
const contactStatuses = ["clientDeleteProhibited", "clientTransferProhibited", "clientUpdateProhibited"];

export const isReservedContactId = (id: string): boolean => id.toLowerCase().startsWith(AUTOMATIC_PREFIX);

export async function createContact(tx: Scope, actor: Actor, id: string, card: ContactCard): Promise<ContactObject> {
  if (await loadObject(tx, "contact", id)) throw new Refusal("contact-taken", { value: id });
  if (isReservedContactId(id)) throw new Refusal("id-reserved", { value: id });
  const details = checkCard(tx, { ...card, password: tx.secrets.seal(card.password) });
  return addObject(tx, actor.registrar.id, { kind: "contact", name: id, details });
}

/** A contact that the registry names itself. */
export async function createAutomaticContact(
  tx: Scope,
  registrarId: number,
  card: Omit<ContactCard, "password">,
): Promise<ContactObject> {
  const serial = await nextSerial(tx);
  const details = { ...card, password: tx.secrets.seal("") };
  return addObject(tx, registrarId, { kind: "contact", name: AUTOMATIC_PREFIX + serial, serial, details });
}

export async function updateContact(tx: Scope, actor: Actor, id: string, change: CardChange): Promise<void> {
  const before = await requireOwnObject(tx, actor.registrar.id, "contact", id);
  const statuses = changeStatuses(before, contactStatuses, change.statuses);
  const held = before.details;
  const postal = new Map(held.postal.map((details) => [details.form, details]));
  for (const { form, ...given } of change.postal ?? []) {
    const old = postal.get(form);
    const { name = old?.name, address = old?.address, organisation = old?.organisation } = given;
    if (!name || !address) throw new Refusal("missing-field", { field: name ? "address" : "name" });
    postal.set(form, { form, name, address, organisation });
  }
  const details = checkCard(tx, {
    postal: [...postal.values()],
    phone: change.phone ?? held.phone,
    fax: change.fax ?? held.fax,
    email: change.email ?? held.email,
    password: change.password === undefined ? held.password : tx.secrets.seal(change.password),
  });
  await saveObject(tx, actor, { ...before, statuses, details });
}

export async function deleteContact(tx: Scope, actor: Actor, id: string): Promise<void> {
  const contact = await requireOwnObject(tx, actor.registrar.id, "contact", id);
  requireNoStatus(contact, "clientDeleteProhibited");
  if (await isContactLinked(tx, contact)) throw new Refusal("object-in-use", { value: id });
  await removeObject(tx, contact);
}

export async function isContactLinked(tx: Scope, { registrarId, name }: ContactObject): Promise<boolean> {
  return (await loadDomainsUsing(tx, registrarId, name, 1)).length > 0;
}

export function requireSuitsZone(rules: ObjectRules, { name, details }: ContactObject): void {
  if (!hasFormsFor(rules, details)) throw new Refusal("postal-form", { value: name });
  if (rules.contactsNeedPhone && !details.phone) throw new Refusal("missing-field", { value: name, field: "phone" });
}

function hasFormsFor({ postalForms }: ObjectRules, { postal }: ContactCard): boolean {
  const given = postal.map(({ form }) => form).sort();
  return postalForms.some((forms) => forms.toSorted().join() === given.join());
}

/** A contact belongs to no zone, so it need only suit one of them until a domain names it. */
function checkCard(tx: Scope, card: ContactCard): ContactCard {
  if (!tx.zones.some(({ objects }) => objects && hasFormsFor(objects, card))) throw new Refusal("postal-form");
  if (!isEmail(card.email)) throw invalidField(card.email, "email");
  return { ...card, postal: card.postal.map(checkPostal), phone: checkPhone(card.phone), fax: checkPhone(card.fax) };
}

function checkPostal({ form, name, organisation, address }: PostalDetails): PostalDetails {
  const { streets, city, province, postcode } = address;
  const country = address.country.toUpperCase();
  if (!isCountry(country)) throw invalidField(address.country, "country");
  if (name.trim() === "" || city.trim() === "")
    throw new Refusal("missing-field", { field: name.trim() ? "city" : "name" });
  if (organisation?.length === 1) throw invalidField(organisation, "organisation");
  const wide = [name, organisation, ...streets, city, province, postcode].find((text) => /[^ -~]/.test(text ?? ""));
  if (form === "int" && wide) throw new Refusal("not-ascii", { value: wide });
  return {
    form,
    name,
    organisation: organisation || undefined,
    address: {
      streets: streets.filter(Boolean),
      city,
      province: province || undefined,
      postcode: postcode || undefined,
      country,
    },
  };
}

function checkPhone(phone: Phone | undefined): Phone | undefined {
  if (!phone?.number) return undefined;
  const { number, extension = "" } = phone;
  if (!/^\+\d{1,3}\.\d{1,14}$/.test(number)) throw invalidField(number, "phone");
  if (!/^\d*$/.test(extension) || extension.length > MAX_EXTENSION_DIGITS) throw invalidField(extension, "extension");
  return { number, extension: extension || undefined };
}
