import type { Zone as Published } from "@/lib/registry/protocols/epp";
import { deleteZone, loadPublished, overlappingZone } from "@/sandbox/engine/policies/store";
import { isRegistry, requireRole } from "@/sandbox/engine/registrars/store";
import type { Scope } from "@/sandbox/engine/scope";
import { publishZone, zoneNameOf } from "@/sandbox/epp/mapping/publish-zone";
import { EppRefusal } from "@/sandbox/epp/results";
import { type Call, type Handlers, requireFewToCheck } from "./handler";
import { clientIdOf } from "./wire";

type ZoneCommand = `zone:${"check" | "list" | "system" | "info" | "create" | "update" | "delete"}`;

export const zoneCommands: Handlers<ZoneCommand> = {
  async "zone:check"(call, { zones }) {
    requireFewToCheck([], "domains", zones.length);
    const results = zones.map(({ name, form }) => {
      const reason = whyUnavailable(call, name);
      return { name, form, available: !reason, reason };
    });
    return { data: { type: "zone:check", results } };
  },

  // Every account can use every zone, so none is merely available.
  async "zone:list"({ tx }, { scope }) {
    const zones = (scope === "available" ? [] : await loadZones(tx)).map(({ name, createdAt, updatedAt }) => ({
      ...{ name, accessible: true },
      ...{ createdAt: createdAt ?? tx.now.toISOString(), updatedAt },
    }));
    return { data: { type: "zone:list", zones } };
  },

  "zone:system": async ({ limits }) => ({ data: { type: "zone:system", ...limits } }),

  "zone:info": async ({ tx }, { name }) => ({
    data: { type: "zone:info", zone: await requireZone(tx, name), accessible: true },
  }),

  async "zone:create"({ tx, actor }, { zone }) {
    requireRole(actor.registrar, "Registry");
    const name = zoneNameOf(zone.name);
    if (!name) throw new EppRefusal(2005, `${zone.name} is not a zone's name`);
    const other = overlappingZone(tx.allZones, name);
    if (other) throw new EppRefusal(other.name === name ? 2302 : 2306, `The registry already serves ${other.name}`);
    const created = { createdBy: clientIdOf(tx, actor.registrar.id), createdAt: tx.now.toISOString() };
    await publishZone(tx, { ...zone, ...created, name, form: undefined, updatedBy: undefined, updatedAt: undefined });
    return { data: { type: "zone:create", name, createdAt: created.createdAt } };
  },

  async "zone:update"({ tx, actor }, { zone }) {
    requireRole(actor.registrar, "Registry");
    const { name, form, createdBy, createdAt } = await requireZone(tx, zone.name);
    const updated = { updatedBy: clientIdOf(tx, actor.registrar.id), updatedAt: tx.now.toISOString() };
    await publishZone(tx, { ...zone, name, form, createdBy, createdAt, ...updated });
    return {};
  },

  async "zone:delete"({ tx, actor }, { name }) {
    requireRole(actor.registrar, "Registry");
    await deleteZone(tx, (await requireZone(tx, name)).name);
    return {};
  },
};

function whyUnavailable({ tx, actor }: Call, given: string): string | undefined {
  const name = zoneNameOf(given);
  if (!name) return "Not a valid zone name";
  const other = overlappingZone(tx.allZones, name);
  if (other) return other.name === name ? "Already supported" : "Overlaps another zone";
  return isRegistry(actor.registrar) ? undefined : "Client not authorized";
}

async function loadZones(tx: Scope): Promise<Published[]> {
  const stored = await loadPublished(tx);
  for (const { name, unpublished } of tx.zones) if (unpublished) stored.delete(name);
  return [...stored.values()].map((text) => JSON.parse(text) as Published);
}

/** .nz is not among them, since IRS does not offer the mapping. */
async function requireZone(tx: Scope, given: string): Promise<Published> {
  const zone = (await loadZones(tx)).find(({ name }) => name === zoneNameOf(given));
  if (!zone) throw new EppRefusal(2303, `The registry publishes no zone named ${given}`);
  return zone;
}
