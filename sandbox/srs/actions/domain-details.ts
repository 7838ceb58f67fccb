import type { Action, AuditDetails, FieldList } from "@/lib/registry/protocols/srs";
import { type DomainFilter, findDomains } from "@/sandbox/engine/domains/find-domains";
import type { Domain } from "@/sandbox/engine/model";
import type { Handler } from "@/sandbox/srs/handler";
import { readContact } from "@/sandbox/srs/wire/contacts";
import { readRange, writeAuditTime } from "@/sandbox/srs/wire/dates";
import { domainFields, writeDomain } from "@/sandbox/srs/wire/domains";
import { readPaging, writePaging } from "@/sandbox/srs/wire/paging";

export const domainDetailsQry: Handler<"DomainDetailsQry"> = async (tx, { registrar }, action) => {
  const filter = readFilter(action);
  const page = await findDomains(tx, registrar, filter, readPaging(action));
  // Versions could not be told apart without their dates.
  const wanted = { ...(action.FieldList ?? { Status: true }), ...(filter.history && { EffectiveFrom: true }) };
  const fields = domainFields.filter((field) => wanted[field]);
  return {
    ...writePaging(page),
    Domain: page.rows.map((domain) => ({ ...writeDomain(tx, domain, fields), AuditDetails: auditOf(domain, wanted) })),
  };
};

function readFilter(action: Action<"DomainDetailsQry">): DomainFilter {
  const { RegistrantContactFilter, AdminContactFilter, TechnicalContactFilter } = action;
  return {
    names: action.DomainNameFilter,
    cancelled: action.Status && action.Status === "PendingRelease",
    delegate: action.Delegate,
    termMonths: action.Term,
    registrantRef: action.RegistrantRef,
    nameServers: action.NameServerFilter?.ServerFilter.map((server) => ({
      host: server.FQDN,
      ipv4: server.IP4Addr,
      ipv6: server.IP6Addr,
    })),
    dsRecords: action.DNSSECFilter?.DSFilter.map((ds) => ({
      keyTag: ds.KeyTag,
      algorithm: ds.Algorithm,
      digestType: ds.DigestType,
      digest: ds.Digest,
    })),
    registrant: RegistrantContactFilter && readContact(RegistrantContactFilter),
    admin: AdminContactFilter && readContact(AdminContactFilter),
    technical: TechnicalContactFilter && readContact(TechnicalContactFilter),
    registered: readRange(action.RegisteredDateRange),
    locked: readRange(action.LockedDateRange),
    cancelledIn: readRange(action.CancelledDateRange),
    expires: readRange(action.BilledUntilDateRange),
    auditText: action.AuditTextFilter,
    actionId: action.ActionIdFilter,
    changed: readRange(action.ChangedInDateRange),
    searched: readRange(action.SearchDateRange),
    history: readRange(action.ResultDateRange) ?? (action.ShowHistory ? {} : undefined),
  };
}

function auditOf(domain: Domain, wanted: FieldList): AuditDetails | undefined {
  const details: AuditDetails = {
    ...(wanted.ChangedByRegistrarId && { RegistrarId: String(domain.audit.registrarId) }),
    ...(wanted.LastActionId && { ActionId: domain.audit.actionId }),
    ...(wanted.EffectiveFrom && { AuditTime: writeAuditTime(domain) }),
    ...(wanted.AuditText && { AuditText: domain.audit.text ?? "" }),
  };
  return Object.keys(details).length > 0 ? details : undefined;
}
