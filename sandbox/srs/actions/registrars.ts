import { centsToDollars, fromTimestamp, readPublicKeys, type RoleName, toTimestamp } from "@/lib/protocols/srs";
import type * as srs from "@/lib/protocols/srs";
import { adjustAccount } from "@/sandbox/engine/billing/adjust-account";
import { findCharges } from "@/sandbox/engine/billing/find-charges";
import type { Charge, Registrar } from "@/sandbox/engine/model";
import { findRegistrars, isRegistry, registrarOf, requireRole } from "@/sandbox/engine/registrars/store";
import { updateRegistrar } from "@/sandbox/engine/registrars/update-registrar";
import { SrsRefusal } from "@/sandbox/srs/errors";
import { type Handler, readOwnId, readRegistrarId } from "@/sandbox/srs/handler";
import { readContact, writeContact } from "@/sandbox/srs/wire/contacts";
import { readRange, writeAudit, writeDate } from "@/sandbox/srs/wire/dates";
import { readPaging, writePaging } from "@/sandbox/srs/wire/paging";

export const registrarAccountQry: Handler<"RegistrarAccountQry"> = async (tx, { registrar }, action) => {
  const filter = {
    domainName: action.DomainName,
    registrantRef: action.RegistrantRef,
    invoiceId: action.InvoiceId,
    confirmed: action.TransStatus && action.TransStatus === "Confirmed",
    charged: readRange(action.TransDateRange),
    invoiced: readRange(action.InvoiceDateRange),
  };
  const page = await findCharges(tx, registrar, filter, readPaging(action));
  return { ...writePaging(page), BillingTrans: page.rows.map((charge) => writeCharge(charge, tx.now)) };
};

export const adjustRegistrarAccount: Handler<"AdjustRegistrarAccount"> = async (tx, { audit }, action) => {
  requireRole(registrarOf(tx, audit.registrarId), "Registry");
  const charge = await adjustAccount(tx, {
    registrarId: readRegistrarId(action.RegistrarId, "RegistrarId"),
    name: action.DomainName,
    kind: action.ActionType === "Credit" ? "credit" : "debit",
    months: action.Months,
    at: fromTimestamp(action.TransactionDate),
    periodStart: fromTimestamp(action.BillPeriodStart),
    periodEnd: fromTimestamp(action.BillPeriodEnd),
    text: action.AuditText,
  });
  return { BillingTrans: [writeCharge(charge, tx.now)] };
};

export const registrarDetailsQry: Handler<"RegistrarDetailsQry"> = async (tx, { registrar }, action) => {
  if (action.NameFilter !== undefined && !isRegistry(registrar)) {
    throw new SrsRefusal("NOT_PERMITTED_TO_FILTER_REGISTRAR_BY_NAME", "Only the registry may search by name");
  }
  const everyone = isRegistry(registrar) && action.RegistrarId === undefined;
  const history = readRange(action.ResultDateRange);
  const id = everyone ? undefined : readOwnId(registrar, action.RegistrarId, "RegistrarId");
  const found = await findRegistrars(tx, { id, name: action.NameFilter, history });
  const withheld = history && { Allowed2LDs: undefined, Roles: undefined };
  return { Rows: found.length, Registrar: found.map((version) => ({ ...writeRegistrar(version), ...withheld })) };
};

export const registrarUpdate: Handler<"RegistrarUpdate"> = async (tx, actor, action) => {
  const { RegistrarPublicContact, RegistrarSRSContact, DefaultTechnicalContact, EncryptKeys, Allowed2LDs } = action;
  await readPublicKeys(EncryptKeys?.EncryptKey ?? []).catch((error: Error) => {
    throw new SrsRefusal("PUBLIC_KEY_INVALID", "A public key cannot be read", [error.message]);
  });
  const registrar = await updateRegistrar(tx, actor, {
    name: action.Name,
    accountRef: action.AccRef,
    url: action.URL,
    publicContact: RegistrarPublicContact && readContact(RegistrarPublicContact),
    registryContact: RegistrarSRSContact && readContact(RegistrarSRSContact),
    defaultTechnical: DefaultTechnicalContact && readContact(DefaultTechnicalContact),
    publicKeys: EncryptKeys && (EncryptKeys.EncryptKey ?? []),
    allowedSecondLevels: Allowed2LDs && (Allowed2LDs.SecondLD ?? []).map(({ DomainName }) => DomainName.toLowerCase()),
    roles: action.Roles && (action.Roles.Role ?? []).map(({ RoleName }) => RoleName),
    password: action.EPPAuth?.Password,
  });
  return { Rows: 1, Registrar: [writeRegistrar(registrar)] };
};

function writeRegistrar(registrar: Registrar): srs.Registrar {
  return {
    RegistrarId: String(registrar.id),
    Name: registrar.name,
    AccRef: registrar.accountRef,
    URL: registrar.url,
    RegistrarPublicContact: writeContact(registrar.publicContact),
    RegistrarSRSContact: writeContact(registrar.registryContact),
    DefaultTechnicalContact: writeContact(registrar.defaultTechnical),
    EncryptKeys: { EncryptKey: registrar.publicKeys },
    Allowed2LDs: { SecondLD: registrar.allowedSecondLevels.map((DomainName) => ({ DomainName })) },
    Roles: { Role: registrar.roles.map((role) => ({ RoleName: role as RoleName })) },
    AuditDetails: writeAudit(registrar),
  };
}

function writeCharge(charge: Charge, now: Date): srs.BillingTrans {
  return {
    RegistrarId: String(charge.registrarId),
    Type: { create: "Create", renew: "Renew", credit: "Credit", debit: "Debit" }[charge.kind],
    TransStatus: charge.confirmsAt <= now ? "Confirmed" : "PendingConfirmation",
    DomainName: charge.domainName,
    RegistrantRef: charge.registrantRef ?? undefined,
    BillingTerm: charge.months,
    InvoiceId: charge.invoiceId ?? undefined,
    Amount: centsToDollars(charge.cents),
    InvoiceDate: writeDate(charge.invoicedAt),
    TransDate: toTimestamp(charge.chargedAt),
    BillPeriodStart: toTimestamp(charge.periodStart),
    BillPeriodEnd: toTimestamp(charge.periodEnd),
  };
}
