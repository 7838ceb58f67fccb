import type * as srs from "@/lib/registry/protocols/srs";
import { hasDetails } from "@/sandbox/engine/contacts/check-contact";
import { createHandle } from "@/sandbox/engine/handles/create-handle";
import { deleteHandle } from "@/sandbox/engine/handles/delete-handle";
import { findHandles } from "@/sandbox/engine/handles/find-handles";
import { asContact } from "@/sandbox/engine/handles/store";
import { updateHandle } from "@/sandbox/engine/handles/update-handle";
import { postMessages } from "@/sandbox/engine/messages/store";
import type { Handle } from "@/sandbox/engine/model";
import { Refusal } from "@/sandbox/engine/refusal";
import { SrsRefusal } from "@/sandbox/srs/errors";
import type { Handler } from "@/sandbox/srs/handler";
import { readContact, writeContact } from "@/sandbox/srs/wire/contacts";
import { readRange, writeAudit, writeDate } from "@/sandbox/srs/wire/dates";
import { writeName } from "@/sandbox/srs/wire/domains";
import { readPaging, writePaging } from "@/sandbox/srs/wire/paging";

export const handleCreate: Handler<"HandleCreate"> = async (tx, actor, action) => {
  const handle = await createHandle(tx, actor, action.HandleId, readContact(action));
  return { Rows: 1, Handle: [writeHandle(handle)] };
};

export const handleUpdate: Handler<"HandleUpdate"> = async (tx, actor, action) => {
  const change = readContact(action);
  if (action.Delete) {
    if (hasDetails(change)) {
      throw new SrsRefusal("DELETE_FLAG_WITH_OTHER_FIELDS", "A handle cannot be deleted and changed at once");
    }
    await deleteHandle(tx, actor, action.HandleId);
    return { Rows: 0 };
  }
  // Unlike the other fields, these three are never carried over.
  const absent = (["name", "email"] as const).find((field) => change[field] === undefined);
  if (absent) throw new Refusal("missing-field", { field: absent });
  const privacy = change.privacy ?? false;

  const { handle, changed } = await updateHandle(tx, actor, action.HandleId, { ...change, privacy });
  const outcomes = changed.filter(({ code }) => code);
  if (outcomes.length > 0) {
    const audit = { ...actor.audit, actionId: `${action.ActionId} (Auto-generated)` };
    await postMessages(tx, [{ recipientId: actor.registrar.id, audit, body: { kind: "domains-changed", outcomes } }]);
  }
  const Domain = changed.map(({ domain, code }) => ({ ...writeName(tx, domain.name), UDAI: code }));
  return { Rows: 1, Handle: [{ ...writeHandle(handle), ChangedDomains: Domain.length > 0 ? { Domain } : undefined }] };
};

export const handleDetailsQry: Handler<"HandleDetailsQry"> = async (tx, { registrar }, action) => {
  const filter = {
    ids: action.HandleIdFilter ?? [],
    contact: action.ContactFilter && readContact(action.ContactFilter),
    history: readRange(action.SearchDateRange),
    changed: readRange(action.ChangedInDateRange),
  };
  const page = await findHandles(tx, registrar, filter, readPaging(action));
  return { ...writePaging(page), Handle: page.rows.map(writeHandle) };
};

function writeHandle(handle: Handle): srs.Handle {
  return {
    RegistrarId: String(handle.registrarId),
    ...writeContact(asContact(handle)),
    CreatedDate: writeDate(handle.createdAt),
    AuditDetails: writeAudit(handle),
  };
}
