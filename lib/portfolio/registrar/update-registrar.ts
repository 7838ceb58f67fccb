import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { type Change, changeOf } from "@/lib/platform/change";
import { Problem } from "@/lib/platform/problem";
import { mergeEdit, requireUnchanged, versionFields } from "@/lib/platform/stale-edit";
import { optionalText } from "@/lib/platform/typed-text";
import { testConnection } from "@/lib/portfolio/connections/check-connection";
import { type ConnectionInput, connectionInput } from "@/lib/portfolio/connections/require-connection";
import { applyEdit, editFields, readEdit } from "@/lib/registry/contacts/contact-edit";
import { contactChanges, typedContact } from "@/lib/registry/contacts/typed-contact";
import { auditWrite } from "@/lib/registry/operations/audit-write";
import { type Draft, type OperationKind, openStates, type Step, writeOf } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey, submit } from "@/lib/registry/operations/submit";
import { type RegistrarRecord, registrarRoles } from "@/lib/registry/registrar";
import { RegistryUnavailable } from "@/lib/registry/registry";
import { storedRegistrar } from "@/lib/registry/stored";
import type { RegistrarChanges } from "@/lib/registry/writes";
import { cacheRegistrar } from "./cache-registrar";
import { registrarContactNames } from "./contact-names";

export const registrarContactInput = connectionInput
  .extend({ key: operationKey, role: z.enum(registrarRoles), ...editFields })
  .transform(readEdit);

export const registrarUrlInput = connectionInput.extend({
  key: operationKey,
  ...versionFields,
  url: optionalText(200)
    .transform((typed) => (typed && !typed.includes("://") ? `https://${typed}` : (typed ?? "")))
    .refine(
      (url) => url === "" || (/^https?:\/\/[^\s/@]+\.[^\s/@]+(\/\S*)?$/i.test(url) && URL.canParse(url)),
      "Enter a web address, such as https://example.nz.",
    ),
});

/** An account at a registry that lets it be edited. */
type Account = RegistrarRecord & Required<Pick<RegistrarRecord, "contacts">>;

const isEditable = (record: RegistrarRecord | undefined): record is Account => record?.contacts !== undefined;

const storedUpdate = z.object({ before: storedRegistrar.refine(isEditable), what: z.string() });
type Update = z.output<typeof storedUpdate>;

function changesBetween(before: Account, after: Account): Change[] {
  return [
    ...changeOf("Website", before.url, after.url),
    ...registrarRoles.flatMap((role) =>
      contactChanges(typedContact(before.contacts[role]), typedContact(after.contacts[role])),
    ),
  ];
}

function withChanges(before: Account, { url = before.url, contacts }: RegistrarChanges): Account {
  return { ...before, url: url || undefined, contacts: { ...before.contacts, ...contacts } };
}

export const registrarUpdate: OperationKind<Update> = {
  name: "registrar.update",
  input: storedUpdate,
  async record(recording) {
    const { platform, tx, operation, input, result } = recording;
    const write = writeOf(operation);
    if (write.type !== "updateRegistrar") throw new Error(`${operation.id} does not update the registrar`);
    const { connectionId } = operation;
    const after = isEditable(result.registrar) ? result.registrar : withChanges(input.before, write.changes);
    const observedAt = platform.clock.real();
    await cacheRegistrar(tx, connectionId, after, observedAt);
    if (write.changes.contacts?.technical) {
      // The registry shows it on every domain that names no technical contact.
      const contact = JSON.stringify({ ...after.contacts.technical, isDefault: true });
      await tx.$executeRaw`
        UPDATE "Domain"
        SET contacts = jsonb_set(contacts, '{technical}', ${contact}::jsonb),
          "observedAt" = greatest("observedAt", ${observedAt})
        WHERE "connectionId" = ${connectionId}::uuid AND status IN ('active', 'cancelled')
          AND contacts @> '{"technical": {"isDefault": true}}'`;
    }
    const changes = changesBetween(input.before, after);
    await auditWrite(recording, `Changed the registrar's ${input.what}`, { changes });
  },
};

async function planUpdate(
  { tx }: Draft,
  connectionId: string,
  what: string,
  change: (before: Account) => Promise<RegistrarChanges> | RegistrarChanges,
): Promise<Step<Update>> {
  const [account] = await tx.$queryRaw<{ record: unknown }[]>`
    SELECT record FROM "RegistrarAccount" WHERE "connectionId" = ${connectionId}::uuid FOR UPDATE`;
  if (!account) throw new Problem("The registry has not yet given our details. Test the connection.");
  // A contact is sent whole, so a second change made from the same details would undo the first.
  if (await tx.operation.findFirst({ where: { connectionId, subject: "registrar", state: { in: openStates } } })) {
    throw new Problem("An earlier change to these details is still on its way. Wait until it has ended.");
  }
  const before = storedRegistrar.parse(account.record);
  if (!isEditable(before)) throw new Problem("This registry takes such changes only in its own portal.");
  const changes = await change(before);
  if (changesBetween(before, withChanges(before, changes)).length === 0) {
    throw new Problem("The registry already has these details.");
  }
  const summary = `Change the registrar's ${what}`;
  return {
    kind: registrarUpdate,
    connectionId,
    summary,
    input: { before, what },
    write: { type: "updateRegistrar", changes },
  };
}

export async function refreshRegistrar(portal: Portal, actor: Actor, input: ConnectionInput): Promise<void> {
  const found = await testConnection(portal, actor, input);
  if (!found.ok) throw new RegistryUnavailable(found.fault);
}

export async function changeRegistrarContact(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof registrarContactInput>,
): Promise<OperationView> {
  const { key, connectionId, role } = input;
  // This freshens the cache if it can. If not, the change waits in the journal.
  await testConnection(portal, actor, input);
  return submit(portal, { actor, key, request: { changeRegistrarContact: input } }, (draft) =>
    planUpdate(draft, connectionId, registrarContactNames[role].toLowerCase(), async ({ contacts }) => {
      const held = { ...contacts[role], handleId: undefined };
      if (!input.anyway) await requireUnchanged(draft.tx, "registrar", contactChanges(input.was, typedContact(held)));
      return { contacts: { [role]: applyEdit(held, input.edit) } };
    }),
  );
}

export async function changeRegistrarUrl(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof registrarUrlInput>,
): Promise<OperationView> {
  await testConnection(portal, actor, input);
  return submit(portal, { actor, key: input.key, request: { changeRegistrarUrl: input } }, (draft) =>
    planUpdate(draft, input.connectionId, "website", async ({ url = "" }) => {
      const edit = { subject: "registrar", held: { url }, wanted: { url: input.url }, labels: { url: "Website" } };
      return mergeEdit(draft.tx, input, edit);
    }),
  );
}
