import { fromTimestamp } from "@/lib/registry/protocols/srs";
import type * as srs from "@/lib/registry/protocols/srs";
import { addEntries, removeEntries } from "@/sandbox/engine/access-lists/change-list";
import type { Entry } from "@/sandbox/engine/access-lists/entries";
import { findLists } from "@/sandbox/engine/access-lists/find-lists";
import { Refusal } from "@/sandbox/engine/refusal";
import { isRegistry, registrarOf } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { SrsRefusal } from "@/sandbox/srs/errors";
import { type Handler, type Payload, readRegistrarId } from "@/sandbox/srs/handler";
import { writeDate } from "@/sandbox/srs/wire/dates";

type WireEntry = NonNullable<srs.AccessControlList["AccessControlListEntry"]>[number];

export const accessControlListAdd: Handler<"AccessControlListAdd"> = (tx, _actor, action) =>
  changeList(tx, action, addEntries);

export const accessControlListRemove: Handler<"AccessControlListRemove"> = (tx, _actor, action) =>
  changeList(tx, action, removeEntries);

export const accessControlListQry: Handler<"AccessControlListQry"> = async (tx, { audit }, action) => {
  const { Type, AddressFilter, DomainNameFilter, RegistrarIdFilter } = action;
  const hasFilters = Boolean(AddressFilter ?? DomainNameFilter ?? RegistrarIdFilter);
  if (hasFilters && !Type) throw new Refusal("missing-field", { field: "type" });
  const asked = RegistrarIdFilter?.map((id) => {
    if (/^\d{1,9}$/.test(id.trim())) return Number(id);
    throw new SrsRefusal("INVALID_REGISTRAR_ID_FILTER", "The filter is not a registrar's id", [id]);
  });
  // QueryRegACL reaches only the entries that name the sender.
  const sender = registrarOf(tx, audit.registrarId);
  const seesAll = isRegistry(sender) || sender.roles.includes("QueryACL");
  const lists = await findLists(tx, {
    ...{ resource: action.Resource, list: action.List, type: Type },
    ...{ addresses: AddressFilter, domainNames: DomainNameFilter },
    registrarIds: seesAll ? asked : (asked ?? [sender.id]).filter((id) => id === sender.id),
  });
  // A search gives what it found even without FullResult, which the real searches do not send.
  const showsEntries = Type && (action.FullResult || hasFilters);
  return {
    Rows: lists.length,
    AccessControlList: lists.map(({ resource, list, type, entries }) => ({
      ...{ Resource: resource, List: list, Type: type, Size: entries.length },
      AccessControlListEntry: showsEntries ? entries.map((entry) => writeEntry(entry, action.FullResult)) : undefined,
    })),
  };
};

async function changeList(
  tx: Transaction,
  action: srs.Action<"AccessControlListAdd" | "AccessControlListRemove">,
  change: typeof addEntries,
): Promise<Payload> {
  const { Resource, List } = action;
  const name = { resource: Resource, list: List };
  const { type, sizeChange } = await change(tx, name, (action.AccessControlListEntry ?? []).map(readEntry));
  const [whole] = action.FullResult === false ? [] : await findLists(tx, name);
  const AccessControlListEntry = whole?.entries.map((entry) => writeEntry(entry, true));
  return {
    Rows: 1,
    AccessControlList: [{ Resource, List, Type: type, SizeChange: sizeChange, AccessControlListEntry }],
  };
}

function readEntry(entry: WireEntry): Entry {
  return {
    address: entry.Address,
    domainName: entry.DomainName,
    registrarId: entry.RegistrarId ? readRegistrarId(entry.RegistrarId, "RegistrarId") : undefined,
    comment: entry.Comment,
    effectiveAt: entry.EffectiveDate && fromTimestamp(entry.EffectiveDate),
  };
}

function writeEntry(entry: Entry, withDate: boolean | undefined): WireEntry {
  return {
    Address: entry.address ?? undefined,
    DomainName: entry.domainName ?? undefined,
    RegistrarId: entry.registrarId?.toString(),
    Comment: entry.comment ?? undefined,
    EffectiveDate: withDate ? writeDate(entry.effectiveAt ?? null) : undefined,
  };
}
