import { z } from "zod";
import type { ActionOf } from "@/lib/bulk/actions/bulk-action";
import { Problem } from "@/lib/platform/problem";
import { describeContact, describeDomain, storedWords } from "@/lib/portfolio/domains/describe-domain";
import { type CachedDomain, typedDomain } from "@/lib/portfolio/domains/get-domain";
import { announceFollowers, followersOf } from "@/lib/portfolio/domains/stand-ins";
import { planUpdate } from "@/lib/portfolio/domains/update-domain";
import { type ContactChoice, takesRole } from "@/lib/portfolio/handles/assign-contacts";
import { fitContact, wholeContactOf } from "@/lib/portfolio/handles/fit-contact";
import { holderName, isSameHolder, keepOrganisation } from "@/lib/registry/contacts/holder";
import { contactRoles, type DomainContact } from "@/lib/registry/model";
import { storedContact } from "@/lib/registry/stored";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { changeableDomain, requireSameCustomer, type Task } from "./task";

const storedFound = z.object({
  /** What it had. If someone changes that meanwhile, theirs is not overwritten. */
  seen: storedWords,
});
type Found = z.output<typeof storedFound>;

export const changingContacts: Task<ActionOf<"contacts">> = {
  async check({ portal: { db }, action: { contacts: choices }, rows }) {
    const customerIds = [...new Set(rows.flatMap(({ domain }) => domain?.customerId ?? []))];
    const customers = new Map(
      (await db.customer.findMany({ where: { id: { in: customerIds } } })).map((one) => [one.id, one]),
    );
    const handleIds = Object.values(choices).flatMap((choice) => (choice?.use === "handle" ? choice.handleId : []));
    const handles = await db.handle.findMany({ where: { handleId: { in: handleIds } } });

    /** New details keep the privacy of the contact that they replace. */
    function resolve(
      choice: ContactChoice,
      domain: CachedDomain,
      policy: ZonePolicy,
      held?: DomainContact,
    ): DomainContact | undefined {
      const kept = { handleId: held?.handleId, privacy: held?.privacy ?? false };
      if (choice.use === "default") return undefined;
      if (choice.use === "details") return fitContact({ ...keepOrganisation(choice.contact, held), ...kept }, policy);
      if (choice.use === "customer") {
        const customer = customers.get(domain.customerId ?? "");
        if (!customer) throw new Problem("It has no customer.");
        return fitContact({ ...wholeContactOf(customer, "contacts"), ...kept }, policy, { chosenAt: "contacts" });
      }
      const { handleId } = choice;
      const handle = handles.find((one) => one.handleId === handleId && one.connectionId === domain.connectionId);
      if (!handle) throw new Problem(`Its registry has no handle ${handleId}.`);
      return { ...storedContact.parse(handle.contact), handleId };
    }

    return (row) => {
      const domain = typedDomain(changeableDomain(row));
      const found: Found = { seen: {} };
      let caution: string | undefined;
      for (const role of contactRoles) {
        const [choice, held] = [choices[role], domain.contacts[role]];
        if (!choice || !takesRole(row.policy, role, choice)) continue;
        const wanted = resolve(choice, domain, row.policy, held);
        if (describeContact(role, wanted) !== describeContact(role, held))
          found.seen[role] = describeDomain(domain)[role];
        if (role === "registrant" && wanted && !isSameHolder(held, wanted)) {
          caution = `Its holder changes from ${held ? holderName(held) : "nobody"} to ${holderName(wanted)}.`;
        }
      }
      const followers = caution && announceFollowers(followersOf(domain.contacts, row.policy, found.seen), row.policy);
      if (Object.keys(found.seen).length === 0) throw new Problem("It has these contacts already.");
      return { customerId: domain.customerId, found, cautions: [caution, followers] };
    };
  },

  async plan(draft, { action, row, note }) {
    const { seen } = storedFound.parse(row.found);
    const changing = Object.entries(action.contacts).filter(([role]) => role in seen);
    if (changing.some(([, choice]) => choice?.use === "customer")) await requireSameCustomer(draft, row);
    return planUpdate(draft, { name: row.name, contacts: Object.fromEntries(changing), seen }, note);
  },
};
