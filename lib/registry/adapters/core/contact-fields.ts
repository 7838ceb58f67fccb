// A CORE contact holds more than we show: a title, a name in parts, a number in any layout. An edit leaves those be.
import { isDeepStrictEqual } from "node:util";
import type { Contact } from "@/lib/registry/model";
import { contactKeys, type Fields, type Payload } from "@/lib/registry/protocols/core";
import type { ContactOrigin } from "@/lib/registry/writes";
import type { Objects } from "./objects";
import { personIn, readContact, writeDetails, writeName } from "./wire";

/** The keys to send so that `held` becomes `wanted`. */
export function changedFields(held: Payload | undefined, wanted: Contact): Fields {
  if (!held) return { ...writeName(wanted), ...writeDetails(wanted) };
  const shown = readContact(held);
  const organisation = (wanted.organisation ?? shown.organisation) || undefined;
  const was = writeDetails(shown);
  const details = Object.entries(writeDetails(wanted)).filter(([key, value]) => !isDeepStrictEqual(value, was[key]));
  const isSameName = shown.name === wanted.name;
  const names =
    isSameName && organisation === shown.organisation
      ? {}
      : isSameName && personIn(held)
        ? { organization: organisation ?? "" }
        : writeName({ name: wanted.name, organisation });
  return { ...names, ...Object.fromEntries(details), email: wanted.email };
}

async function readOrigin(objects: Objects, origin: ContactOrigin): Promise<Payload | undefined> {
  if ("handleId" in origin) return objects.shared("contact", origin.handleId);
  const domain = await objects.domain(origin.domain);
  if (origin.role === "registrant") return domain;
  const handle = domain?.get(origin.role === "admin" ? "admin-contact" : "tech-contact");
  return handle ? objects.shared("contact", handle) : undefined;
}

export async function newFields(objects: Objects, wanted: Contact, basedOn?: ContactOrigin): Promise<Fields> {
  const held = basedOn && (await readOrigin(objects, basedOn));
  const copied = Object.fromEntries(contactKeys.map((key) => [key, held?.all(key).filter(Boolean)]));
  const fields = Object.entries({ ...copied, ...changedFields(held, wanted) });
  return Object.fromEntries(fields.filter(([, value]) => value?.length));
}
