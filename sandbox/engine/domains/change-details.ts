import { changeContact } from "@/sandbox/engine/contacts/change-contact";
import { isEmptyContact, MAX_FIELD_LENGTH } from "@/sandbox/engine/contacts/check-contact";
import type { Contact, ContactChange, Domain, DsRecord, NameServer } from "@/sandbox/engine/model";
import { invalidField, Refusal } from "@/sandbox/engine/refusal";
import { registrarOf } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import type { Zone } from "@/sandbox/engine/zones";
import { checkDsRecords, checkNameServers } from "./check-delegation";
import { zoneOf } from "./names";

/** What is absent stays as it is. A list replaces the whole list, and an empty contact restores the default. */
export interface DetailsChange {
  registrantRef?: string;
  delegate?: boolean;
  registrant?: ContactChange;
  admin?: ContactChange;
  technical?: ContactChange;
  nameServers?: readonly NameServer[];
  dsRecords?: readonly DsRecord[];
}

export const detailFields = [
  "registrantRef",
  "delegate",
  "registrant",
  "admin",
  "technical",
  "nameServers",
  "dsRecords",
] as const;

type Details = Pick<Domain, keyof DetailsChange | "name" | "registrarId">;

export async function changeDetails<Held extends Details>(
  tx: Transaction,
  before: Held,
  change: DetailsChange,
): Promise<Held> {
  const zone = zoneOf(tx, before.name);
  const nameServers = change.nameServers ? checkNameServers(zone, before.name, change.nameServers) : before.nameServers;
  const dsRecords = change.dsRecords ? checkDsRecords(zone, change.dsRecords) : before.dsRecords;
  if (dsRecords.length > 0 && nameServers.length === 0) throw new Refusal("ds-without-name-servers");
  const registrantRef = (change.registrantRef ?? before.registrantRef) || null;
  if (registrantRef && registrantRef.length > MAX_FIELD_LENGTH) throw invalidField(registrantRef, "registrantRef");

  const registrant = change.registrant
    ? await changeContact(tx, before.registrarId, "registrant", before.registrant, change.registrant)
    : before.registrant;
  const optionalContact = async (role: "admin" | "technical", byDefault: Contact): Promise<Contact | null> => {
    const wanted = change[role];
    if (!wanted) return before[role];
    if (isEmptyContact(wanted)) return null;
    // Somebody newly named takes nothing over from the default.
    const held = before[role] ?? (wanted.name === undefined ? byDefault : {});
    return changeContact(tx, before.registrarId, role, held, wanted);
  };
  return {
    ...before,
    registrantRef,
    delegate: change.delegate ?? before.delegate,
    registrant,
    admin: await optionalContact("admin", registrant),
    technical: await optionalContact("technical", registrarOf(tx, before.registrarId).defaultTechnical),
    nameServers,
    dsRecords,
  };
}

export function checkTerm(zone: Zone, months: number, least: number): number {
  if (!Number.isInteger(months) || months < least) throw invalidField(months, "term");
  if (months > zone.maxTermMonths) throw new Refusal("term-too-long", { value: zone.maxTermMonths });
  return months;
}
