import { domainToUnicode } from "node:url";
import type { Contact, DsRecord, NameServer, Phone } from "@/lib/registry/model";
import type * as srs from "@/lib/registry/protocols/srs";
import type { ContactAssignment, ContactAssignments, PendingWrite } from "@/lib/registry/writes";

type Update = srs.Action<"DomainUpdate">;

/** An update merges by attribute, so there a blank must be sent as an empty string. A create leaves it out. */
function writeContact(contact: Contact, mode: "create" | "update"): srs.Contact {
  const blank = mode === "update" ? "" : undefined;
  const phone = ({ countryCode, areaCode, localNumber }: Phone): srs.Phone => ({
    CountryCode: countryCode,
    AreaCode: areaCode || blank,
    LocalNumber: localNumber,
  });
  const { address } = contact;
  return {
    Name: contact.name,
    Email: contact.email,
    Privacy: contact.privacy,
    PostalAddress: address && {
      Address1: address.line1,
      Address2: address.line2 ?? blank,
      City: address.city,
      Province: address.region ?? blank,
      PostalCode: address.postcode ?? blank,
      CountryCode: address.country,
    },
    Phone: contact.phone && phone(contact.phone),
    Fax: contact.fax ? phone(contact.fax) : mode === "update" ? {} : undefined,
  };
}

function writeContacts(
  contacts: ContactAssignments,
  mode: "create" | "update",
): Pick<Update, "RegistrantContact" | "AdminContact" | "TechnicalContact"> {
  const write = (assigned: ContactAssignment | undefined): srs.Contact | undefined => {
    if (assigned === undefined) return undefined;
    // In an update, an empty element restores the default.
    if (assigned === "default") return mode === "update" ? {} : undefined;
    return "handleId" in assigned ? { HandleId: assigned.handleId } : writeContact(assigned.inline, mode);
  };
  return {
    RegistrantContact: write(contacts.registrant),
    AdminContact: write(contacts.admin),
    TechnicalContact: write(contacts.technical),
  };
}

function writeNameServers(servers: NameServer[]): Update["NameServers"] {
  return {
    Server: servers.map(({ host, addresses }) => ({
      FQDN: host,
      IP4Addr: addresses.find((address) => !address.includes(":")),
      IP6Addr: addresses.find((address) => address.includes(":")),
    })),
  };
}

function writeDsRecords(records: DsRecord[]): Update["DNSSEC"] {
  return {
    DS: records.map((ds) => ({
      KeyTag: ds.keyTag,
      Algorithm: ds.algorithm,
      DigestType: ds.digestType,
      Digest: ds.digest,
    })),
  };
}

/** The same write always gives the same action, as sending it again under its id demands. */
export function toAction({ actionId, write, transferCode }: PendingWrite): srs.Action<srs.WriteActionName> {
  const common = { ActionId: actionId, AuditText: write.note };
  const update = (name: string, fields: Partial<Update>): Update => ({
    Action: "DomainUpdate",
    ...common,
    DomainNameFilter: [name],
    ...fields,
  });

  switch (write.type) {
    case "answerTransfer":
      throw new Error("No transfer waits under the SRS");
    case "createHost":
    case "updateHost":
    case "deleteHost":
      throw new Error("The SRS has no host objects");
    case "createDomain": {
      const { RegistrantContact = {}, ...others } = writeContacts(write.contacts, "create");
      const isIdn = write.name.includes("xn--");
      return {
        Action: "DomainCreate",
        ...common,
        DomainName: write.name,
        DomainNameUnicode: isIdn ? domainToUnicode(write.name) : undefined,
        DomainNameLanguage: isIdn ? ".NZ LATIN" : undefined,
        RegistrantRef: write.registrantRef,
        Term: write.termMonths,
        RegistrantContact,
        ...others,
        NameServers: write.nameServers.length > 0 ? writeNameServers(write.nameServers) : undefined,
        DNSSEC: write.dsRecords.length > 0 ? writeDsRecords(write.dsRecords) : undefined,
      };
    }
    case "renewDomain":
      return update(write.name, { Renew: true, Term: write.termMonths });
    case "transferDomain":
      return update(write.name, { UDAI: transferCode, RegistrantRef: write.registrantRef });
    case "updateDomain": {
      const { contacts = {}, nameServers, dsRecords, delegated, registrantRef, renewalTermMonths } = write.changes;
      return update(write.name, {
        ...writeContacts(contacts, "update"),
        NameServers: nameServers && writeNameServers(nameServers),
        DNSSEC: dsRecords && writeDsRecords(dsRecords),
        Delegate: delegated,
        RegistrantRef: registrantRef,
        Term: renewalTermMonths,
      });
    }
    case "cancelDomain":
    case "restoreDomain":
      return update(write.name, { Cancel: write.type === "cancelDomain" });
    case "issueTransferCode":
      return update(write.name, { NewUDAI: true });
    case "updateRegistrar": {
      const { url, contacts = {} } = write.changes;
      return {
        Action: "RegistrarUpdate",
        ...common,
        URL: url,
        RegistrarPublicContact: contacts.public && writeContact(contacts.public, "update"),
        RegistrarSRSContact: contacts.registry && writeContact(contacts.registry, "update"),
        DefaultTechnicalContact: contacts.technical && writeContact(contacts.technical, "update"),
      };
    }
    case "createHandle":
      return { Action: "HandleCreate", ...common, ...writeContact(write.contact, "create"), HandleId: write.handleId };
    case "updateHandle":
      return { Action: "HandleUpdate", ...common, ...writeContact(write.contact, "update"), HandleId: write.handleId };
    case "deleteHandle":
      return { Action: "HandleUpdate", ...common, HandleId: write.handleId, Delete: true };
  }
}
