import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { type Change, changeOf } from "@/lib/platform/change";
import { Problem } from "@/lib/platform/problem";
import { isSandbox } from "@/lib/platform/sandbox";
import type { ConnectionSetup } from "@/lib/registry/connection-setup";
import type { Portal } from "@/lib/registry/operations/portal";
import { setupFor } from "@/lib/registry/setups";
import { storedSettings } from "@/lib/registry/stored";
import { credentialsFrom, keyFields, settingValues } from "./key-input";
import { connectionInput, describeSealedKey, openCredentials, requireConnection } from "./require-connection";
import { findSameAccount, saveConnection } from "./save-connection";
import { typedZone } from "./typed-zone";

const rateMessage = "Enter a whole number, from 1 to 99999.";

export const typedTimeZone = z.string().transform((typed, context) => {
  try {
    return new Intl.DateTimeFormat("en-NZ", { timeZone: typed.trim() }).resolvedOptions().timeZone;
  } catch {
    context.addIssue("Enter a time zone, such as UTC or Pacific/Auckland.");
    return z.NEVER;
  }
});

const settingsFields = {
  values: settingValues,
  billingTimeZone: typedTimeZone.optional(),
  requestsPerSecond: z.coerce.number(rateMessage).int(rateMessage).min(1, rateMessage).max(99_999, rateMessage),
};

const zoneFields = { zone: typedZone, fromTemplate: z.boolean().optional() };

export const newConnectionInput = z.object({
  protocol: z.string().max(20),
  ...zoneFields,
  ...settingsFields,
  ...keyFields,
});

export const connectionEditInput = connectionInput.extend({
  /** The one that the form opened with. */
  revision: z.int(),
  ...settingsFields,
});

export const newZoneInput = connectionInput.extend(zoneFields);

async function inWords(
  setup: ConnectionSetup,
  {
    settings,
    requestsPerSecond,
    billingTimeZone = "",
  }: { settings: unknown; requestsPerSecond: number; billingTimeZone?: string },
  now: Date,
): Promise<Map<string, string>> {
  const keys = await setup.registryKeys(settings, now);
  return new Map([
    ...Object.entries(await setup.describe(settings)),
    ["Requests a second", String(requestsPerSecond)],
    ["Billing time zone", billingTimeZone],
    ["The registry's keys", keys.map((key) => key.fingerprint).join(", ")],
  ]);
}

function changesBetween(before: Map<string, string>, after: Map<string, string>): Change[] {
  return [...after].flatMap(([field, value]) => changeOf(field, before.get(field) ?? "", value));
}

/** Has a connection serve another zone of its registry. */
export async function addZone(
  portal: Portal,
  actor: Actor,
  { connectionId, zone, fromTemplate }: z.output<typeof newZoneInput>,
): Promise<{ id: string }> {
  const { name, protocol, settings } = await requireConnection(portal.db, connectionId);
  const details = { zone, fromTemplate, name, protocol, settings: storedSettings.parse(settings) };
  const { id } = await saveConnection(portal, actor, details, { revision: null, changes: [] });
  return { id };
}

export async function addConnection(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof newConnectionInput>,
): Promise<{ id: string }> {
  if (await isSandbox(portal)) throw new Problem("A sandbox connects only to its own registry.");
  const { protocol, zone, fromTemplate, requestsPerSecond, billingTimeZone } = input;
  const setup = setupFor(protocol);
  const { name, settings } = await setup.readSettings(input.values);
  const same = await findSameAccount(portal.db, { protocol, settings });
  if (same) return addZone(portal, actor, { connectionId: same.id, zone, fromTemplate });

  const now = portal.clock.real();
  const credentials = { ...setup.readSecrets?.(input.values), ...(await credentialsFrom(setup, settings, input, now)) };
  const key = await setup.ourKey(settings, credentials, now);
  if (key.status === "requested" && !setup.zones.includes(zone) && !fromTemplate) {
    const message = `The rules of .${zone} must be read from its registry first, so upload a key with its certificate.`;
    throw new Problem(message, { field: "source" });
  }
  const details = { zone, fromTemplate, name, protocol, settings, credentials, requestsPerSecond, billingTimeZone };
  const words = (await inWords(setup, details, now)).set("Our key", key.fingerprint);
  const { id } = await saveConnection(portal, actor, details, {
    revision: null,
    changes: changesBetween(new Map(), words),
  });
  return { id };
}

/** Changes all but our key, which only a rotation replaces. */
export async function editConnection(
  portal: Portal,
  actor: Actor,
  { connectionId, revision, values, ...input }: z.output<typeof connectionEditInput>,
): Promise<void> {
  const old = await requireConnection(portal.db, connectionId);
  const { protocol } = old;
  const setup = setupFor(protocol);
  const sandbox = await isSandbox(portal);
  const was = setup.valuesOf(old.settings);
  const moved = setup.fields.find(
    ({ name, identifies }) => identifies && name in values && (values[name] || "") !== (was[name] || ""),
  );
  if (sandbox && moved) {
    throw new Problem("A sandbox's connection cannot be pointed elsewhere.", { field: `values.${moved.name}` });
  }

  const { name, settings } = await setup.readSettings(values, old.settings);
  const key = await describeSealedKey(portal, { protocol, settings }, old.sealedCredentials);
  if (key.status === "legacy") throw new Problem("Our key needs legacy signatures. Rotate to a new key first.");

  const now = portal.clock.real();
  const { requestsPerSecond, billingTimeZone = old.billingTimeZone } = input;
  const edited = { settings, requestsPerSecond, billingTimeZone };
  const changes = changesBetween(await inWords(setup, old, now), await inWords(setup, edited, now));
  const held = openCredentials(portal, old.sealedCredentials);
  const credentials = { ...held, ...setup.readSecrets?.(values, held) };
  if (!isDeepStrictEqual(credentials, held)) changes.push({ field: "Password", before: null, after: "Changed" });
  const zone = await portal.db.zone.findFirstOrThrow({ where: { connectionId } });
  const details = { zone: zone.name, name: sandbox ? old.name : name, protocol, credentials, ...edited };
  await saveConnection(portal, actor, details, { revision, changes });
}
