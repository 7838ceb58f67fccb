import type { Contact, Domain } from "@/sandbox/engine/model";
import { registrarOf } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";

export const adminOf = (domain: Domain): Contact => domain.admin ?? domain.registrant;
export const technicalOf = (tx: Transaction, domain: Domain): Contact =>
  domain.technical ?? registrarOf(tx, domain.registrarId).defaultTechnical;

/** As anyone may see it. Privacy leaves only the name, the email address and the country, and is itself not shown. */
export function publicPart(contact: Contact): Contact {
  const { name, email, country } = contact;
  return contact.privacy ? { name, email, country } : { ...contact, handleId: undefined };
}
