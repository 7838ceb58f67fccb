import { z } from "zod";
import { changeOf } from "@/lib/customers/typed-contact";
import type { Actor, Change } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/portal";
import { type ConnectionSetup, setupFor } from "@/lib/registry/connection-setup";
import { isSandbox } from "@/lib/sandbox/control";
import { credentialsFrom, keyFields } from "./key-input";
import { connectionInput, describeSealedKey, requireConnection } from "./require-connection";
import { saveConnection } from "./save-connection";

const rateMessage = "Enter a whole number, from 1 to 99999.";

const settingsFields = {
  values: z.record(z.string(), z.union([z.string(), z.boolean()]).optional()),
  requestsPerSecond: z.coerce.number(rateMessage).int(rateMessage).min(1, rateMessage).max(99_999, rateMessage),
};

export const newConnectionInput = z.object({
  protocol: z.string().max(20),
  zone: z.string().max(63),
  ...settingsFields,
  ...keyFields,
});

export const connectionEditInput = connectionInput.extend({
  /** The one that the form opened with. */
  revision: z.int(),
  ...settingsFields,
});

async function inWords(
  setup: ConnectionSetup,
  settings: unknown,
  rate: number,
  now: Date,
): Promise<Map<string, string>> {
  const keys = await setup.registryKeys(settings, now);
  return new Map([
    ...Object.entries(await setup.describe(settings)),
    ["Requests a second", String(rate)],
    ["The registry's keys", keys.map((key) => key.fingerprint).join(", ")],
  ]);
}

function changesBetween(before: Map<string, string>, after: Map<string, string>): Change[] {
  return [...after].flatMap(([field, value]) => changeOf(field, before.get(field), value));
}

export async function addConnection(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof newConnectionInput>,
): Promise<{ id: string }> {
  if (await isSandbox(portal)) throw new Problem("A sandbox connects only to its own registry.");
  const { protocol, zone, requestsPerSecond } = input;
  const setup = setupFor(protocol);
  const { name, settings } = await setup.readSettings(input.values);
  const credentials = await credentialsFrom(setup, settings, input);
  const now = portal.clock.real();
  const words = await inWords(setup, settings, requestsPerSecond, now);
  words.set("Our key", (await setup.ourKey(settings, credentials, now)).fingerprint);
  const details = { zone, name, protocol, settings, credentials, requestsPerSecond };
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
  { connectionId, revision, values, requestsPerSecond }: z.output<typeof connectionEditInput>,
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
  const changes = changesBetween(
    await inWords(setup, old.settings, old.requestsPerSecond, now),
    await inWords(setup, settings, requestsPerSecond, now),
  );
  const zone = await portal.db.zone.findFirstOrThrow({ where: { connectionId } });
  const details = { zone: zone.name, name: sandbox ? old.name : name, protocol, settings, requestsPerSecond };
  await saveConnection(portal, actor, details, { revision, changes });
}
