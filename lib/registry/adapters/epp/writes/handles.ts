import { NO_SUCH_OBJECT } from "@/lib/registry/adapters/epp/faults";
import { readHandle } from "@/lib/registry/adapters/epp/from-wire";
import { incomplete, Refusal } from "@/lib/registry/adapters/faults";
import type { Fault } from "@/lib/registry/model";
import type * as epp from "@/lib/registry/protocols/epp";
import type { Finding, WriteResult } from "@/lib/registry/writes";
import { type Attempt, noRecord, type Procedure } from "./attempt";
import { isAsAsked, newCard, type Revision, reviseCard } from "./contact-card";
import { Pending, showsPending } from "./pending";

const gone: Fault = { id: "NO_HANDLE", cause: "missingHandle", message: "The registry has no such handle of ours." };

const keepsNames: Fault = {
  id: "SECOND_FORM",
  message:
    "The registry also holds this handle in 7-bit text, which cannot take the new name and would keep the old one.",
  advice: "Write the name with the letters a to z, or make a new handle.",
};

const keepsAddress: Fault = {
  id: "SECOND_FORM",
  message:
    "The registry also holds this contact in 7-bit text, which cannot take the new address and keeps the old one.",
  advice: "To change both, write the address with the letters a to z.",
};

function resultOf({ now }: Attempt, held: epp.Contact): WriteResult {
  if (showsPending(held, "Create", "Update")) throw new Pending();
  return { at: now, handle: readHandle(held) };
}

async function readBack(attempt: Attempt, id: string): Promise<WriteResult> {
  const held = await attempt.objects.contact(id);
  if (!held) throw incomplete(id);
  attempt.objects.requireOurId(held);
  return resultOf(attempt, held);
}

const done = (result: WriteResult): Finding => ({ state: "done", result });

export const createHandle: Procedure<"createHandle"> = {
  async make(attempt, { handleId: id, contact, basedOn }) {
    const origin = basedOn && "handleId" in basedOn ? await attempt.objects.contact(basedOn.handleId) : undefined;
    // A handle serves all of a connection's zones, so it takes the form that all of them allow.
    const isAscii = attempt.link.policies.some(({ contacts }) => contacts.text === "ascii");
    const { card, stale }: Revision = origin
      ? reviseCard(origin, contact)
      : { card: newCard(contact, isAscii ? "international" : "local") };
    // A form that would name the last holder is not copied.
    const postalInfo = card.postalInfo.filter(({ form }) => stale !== "names" || form === "local");
    const disclose = origin?.disclose;
    await attempt.tell({ type: "contact:create", id, ...card, postalInfo, disclose, authCode: attempt.code() });
    return { ...(await readBack(attempt, id)), shortfall: stale === "address" ? keepsAddress : undefined };
  },

  async find(attempt, { handleId, contact }, witness) {
    const held = await attempt.objects.contact(handleId, witness);
    // An id that was already in use, for someone else, is not this write's doing.
    if (!held || !(isAsAsked(held, contact) || attempt.isSinceSent(held.createdAt))) return noRecord;
    attempt.objects.requireOurId(held);
    return done(resultOf(attempt, held));
  },
};

export const updateHandle: Procedure<"updateHandle"> = {
  async make(attempt, { handleId: id, contact }) {
    const held = await attempt.objects.ourContact(id);
    if (!held) throw new Refusal(gone);
    const { card, stale } = reviseCard(held, contact);
    if (stale === "names") throw new Refusal(keepsNames);
    // What is left out of a change stays, so a removal must be said.
    const postalInfo = card.postalInfo.map((postal) => {
      const had = held.postalInfo.find(({ form }) => form === postal.form)?.organisation;
      return { ...postal, organisation: postal.organisation ?? (had ? null : undefined) };
    });
    const phone = card.phone ?? (held.phone ? null : undefined);
    const fax = card.fax ?? (held.fax ? null : undefined);
    await attempt.tell({ type: "contact:update", id, change: { ...card, postalInfo, phone, fax } });
    return { ...(await readBack(attempt, id)), shortfall: stale && keepsAddress };
  },

  async find(attempt, { handleId, contact }, witness) {
    const held = await attempt.objects.ourContact(handleId, witness);
    if (!held) return { state: "refused", fault: gone };
    return isAsAsked(held, contact) ? done(resultOf(attempt, held)) : noRecord;
  },
};

export const deleteHandle: Procedure<"deleteHandle"> = {
  async make(attempt, { handleId: id }) {
    await attempt.tell({ type: "contact:delete", id }, [NO_SUCH_OBJECT]);
    return { at: attempt.now };
  },

  find: async (attempt, { handleId }, witness) =>
    (await attempt.objects.ourContact(handleId, witness)) ? noRecord : done({ at: attempt.now }),
};
