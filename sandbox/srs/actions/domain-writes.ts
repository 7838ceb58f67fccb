import { toASCII } from "tr46";
import type { Action } from "@/lib/registry/protocols/srs";
import { createDomain } from "@/sandbox/engine/domains/create-domain";
import { parseName, storedName } from "@/sandbox/engine/domains/names";
import { updateDomains } from "@/sandbox/engine/domains/update-domains";
import { invalidField } from "@/sandbox/engine/refusal";
import { isRegistry, registrarOf, requireRole } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { SrsRefusal } from "@/sandbox/srs/errors";
import type { Handler } from "@/sandbox/srs/handler";
import { readContact } from "@/sandbox/srs/wire/contacts";
import { readDetails, writeOutcome } from "@/sandbox/srs/wire/domains";

export const domainCreate: Handler<"DomainCreate"> = async (tx, actor, action) => {
  checkUnicodeForm(tx, action);
  const outcome = await createDomain(tx, actor, {
    ...readDetails(action),
    name: action.DomainName,
    termMonths: action.Term,
    registrant: readContact(action.RegistrantContact),
  });
  return { Rows: 1, Domain: [writeOutcome(tx, outcome)] };
};

export const domainUpdate: Handler<"DomainUpdate"> = async (tx, actor, action) => {
  const sender = registrarOf(tx, actor.audit.registrarId);
  if (action.NoAutoRenew || action.DisclosureMask !== undefined) requireRole(sender, "Registry");
  if (action.DisclosureMask !== undefined) {
    throw new SrsRefusal("UNEXPECTED_FIELD", "This registry does not support the field", ["DisclosureMask"]);
  }
  const outcomes = await updateDomains(tx, actor, {
    ...readDetails(action),
    names: action.DomainNameFilter,
    code: action.UDAI,
    newCode: action.NewUDAI,
    termMonths: action.Term,
    renew: action.Renew,
    // A registrar may send NoAutoRenew="0", which changes nothing.
    autoRenew: action.NoAutoRenew !== undefined && isRegistry(sender) ? !action.NoAutoRenew : undefined,
    cancel: action.Cancel,
    lock: action.Lock,
    release: action.Release,
    contactsToHandles: action.ConvertContactsToHandles,
  });
  return { Rows: outcomes.length, Domain: outcomes.map((outcome) => writeOutcome(tx, outcome, action.FullResult)) };
};

/** A macron name must come in both its forms, and they must agree. */
function checkUnicodeForm(tx: Transaction, action: Action<"DomainCreate">): void {
  const { name, zone } = parseName(tx, action.DomainName);
  const unicode = action.DomainNameUnicode;
  if (!unicode && name.startsWith("xn--")) {
    throw new SrsRefusal("IDN_UNDEFINED_UNICODE", "An xn-- name needs its DomainNameUnicode", [name]);
  }
  if (unicode && storedName(tx, toASCII(unicode) ?? "") !== name) {
    throw new SrsRefusal("IDN_DOMAINNAME_MISMATCH", "DomainNameUnicode is not the same name", [name, unicode]);
  }
  if (action.DomainNameLanguage && action.DomainNameLanguage !== zone.language) {
    throw invalidField(action.DomainNameLanguage, "DomainNameLanguage");
  }
}
