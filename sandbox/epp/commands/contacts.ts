import { contactStatuses, type EppCommand, type PostalInfo } from "@/lib/registry/protocols/epp";
import {
  createContact,
  deleteContact,
  isContactLinked,
  isReservedContactId,
  updateContact,
} from "@/sandbox/engine/contacts/contact-objects";
import { loadObject, type Phone, type PostalDetails, requireOwnObject } from "@/sandbox/engine/objects/store";
import { EppRefusal } from "@/sandbox/epp/results";
import { type Handlers, requireFewToCheck } from "./handler";
import { listChange, provenanceOf, showStatuses, statusesIn } from "./wire";

const forms = { local: "loc", international: "int" } as const;

export const contactCommands: Handlers<`contact:${"check" | "info" | "create" | "update" | "delete" | "transfer"}`> = {
  async "contact:check"({ tx }, { ids }) {
    requireFewToCheck(tx.zones, "contacts", ids.length);
    const results = [];
    for (const id of ids) {
      const reason = (await loadObject(tx, "contact", id))
        ? "In use"
        : isReservedContactId(id)
          ? "Reserved"
          : undefined;
      results.push({ id, available: !reason, reason });
    }
    return { data: { type: "contact:check", results } };
  },

  async "contact:info"({ tx, actor }, { id }) {
    const contact = await requireOwnObject(tx, actor.registrar.id, "contact", id);
    const { postal, phone, fax, email, password } = contact.details;
    return {
      data: {
        type: "contact:info",
        id,
        statuses: showStatuses(contactStatuses, contact.statuses, await isContactLinked(tx, contact)),
        postalInfo: postal.map(showPostal),
        ...{ phone: phone?.number, phoneExtension: phone?.extension, fax: fax?.number, faxExtension: fax?.extension },
        email,
        authCode: tx.secrets.open(password) || undefined,
        ...provenanceOf(tx, contact),
      },
    };
  },

  async "contact:create"({ tx, actor }, command) {
    requireNoPrivacy(command.disclose, command.extensions?.fury);
    const { name: id, createdAt } = await createContact(tx, actor, command.id, {
      postal: command.postalInfo.map((each) => ({
        ...each,
        form: forms[each.form],
        address: readAddress(each.address),
      })),
      phone: readPhone(command.phone, command.phoneExtension),
      fax: readPhone(command.fax, command.faxExtension),
      email: command.email,
      password: command.authCode,
    });
    return { data: { type: "contact:create", id, createdAt: createdAt.toISOString() } };
  },

  async "contact:update"({ tx, actor }, command) {
    const { change } = command;
    requireNoPrivacy(change?.disclose, command.extensions?.fury);
    if (!command.add && !command.remove && !change) throw new EppRefusal(2003, "The update changes nothing");
    await updateContact(tx, actor, command.id, {
      statuses: listChange(command, statusesIn),
      postal: change?.postalInfo.map(({ form, name, organisation, address }) => ({
        form: forms[form],
        name,
        organisation: organisation === null ? "" : organisation,
        address: address && readAddress(address),
      })),
      phone: readPhone(change?.phone, change?.phoneExtension),
      fax: readPhone(change?.fax, change?.faxExtension),
      email: change?.email,
      password: change?.authCode,
    });
    return {};
  },

  async "contact:delete"({ tx, actor }, { id }) {
    await deleteContact(tx, actor, id);
    return {};
  },

  "contact:transfer": () =>
    Promise.reject(new EppRefusal(2101, "A contact is never transferred: a domain's transfer copies it")),
};

function requireNoPrivacy(disclose: EppCommand<"contact:create">["disclose"], fury: object | undefined): void {
  if (disclose) throw new EppRefusal(2308, "Privacy belongs to a domain, and not to its contacts");
  if (fury) throw new EppRefusal(2306, "A contact has no properties here");
}

/** Null becomes the empty number, which removes one. */
const readPhone = (number: string | null | undefined, extension: string | undefined): Phone | undefined =>
  number === undefined ? undefined : { number: number ?? "", extension };

function readAddress({ street, region, ...place }: PostalInfo["address"]): PostalDetails["address"] {
  return { ...place, streets: street, province: region };
}

function showPostal({ form, address: { streets, province, ...place }, ...names }: PostalDetails): PostalInfo {
  return {
    ...names,
    form: form === "loc" ? "local" : "international",
    address: { ...place, street: streets, region: province },
  };
}
