import { spellDate, spellDateAndTime } from "@/lib/platform/spell-date";
import { keyHealth, longestLived } from "@/lib/portfolio/connections/key-expiry";
import { type ConnectionView, listConnections } from "@/lib/portfolio/connections/list-connections";
import type { KeyFacts } from "@/lib/registry/connection-setup";
import type { Portal } from "@/lib/registry/operations/portal";
import { connectionCan, servedZones } from "@/lib/registry/zones/served-zones";
import type { AttentionItem } from "./attention";

/** The worker checks every minute, so a silence this long means that it has stopped. */
const SILENCE_MS = 15 * 60_000;

const inSettings = { path: "/settings/connections", permission: "settings:write" } as const;

function ofKey(id: string, whose: string, key: KeyFacts | undefined, detail: string, now: Date): AttentionItem[] {
  const health = key && keyHealth(key, now);
  if (!key || health === "good") return [];
  if (key.status === "requested") {
    const send = "Send its request to the registry, and upload the certificate that comes back.";
    return [{ id, tone: "warning", title: `${whose} has not been issued yet`, detail: send, ...inSettings }];
  }
  const expiry = key.expiresAt && spellDate(key.expiresAt);
  if (health === "expiring")
    return [{ id, tone: "warning", title: `${whose} expires on ${expiry}`, detail, ...inSettings }];
  const title = `${whose} ${key.status === "expired" && expiry ? `expired on ${expiry}` : "cannot be used"}`;
  return [{ id, tone: "danger", title, detail, ...inSettings }];
}

function ofCheck({ id, name, check, ourKey, heldOffSince }: ConnectionView, now: Date): AttentionItem[] {
  if (check && now.getTime() - check.checkedAt.getTime() > SILENCE_MS) {
    const title = `${name} has not been checked since ${spellDateAndTime(check.checkedAt)}`;
    const detail = "Rehita's worker may have stopped, and with it retries, messages and syncs. Start Rehita again.";
    return [{ id: `silent:${id}`, tone: "danger", title, detail, path: "/settings/background" }];
  }
  if (heldOffSince) {
    const title = `${name} has not answered since ${spellDateAndTime(check?.downSince ?? heldOffSince)}`;
    const detail = "Rehita is holding it off, so that nobody waits for it. Changes are kept, and sent when it is back.";
    return [{ id: `down:${id}`, tone: "danger", title, detail, ...inSettings }];
  }
  if (!check?.downSince || ourKey.status === "requested") return [];
  const title = `${name} has been down since ${spellDateAndTime(check.downSince)}`;
  const detail = `${check.fault?.message ?? ""} Changes are kept, and sent when it is back.`;
  return [{ id: `down:${id}`, tone: "danger", title, detail, ...inSettings }];
}

/** From what is stored: the registry is never asked. */
export async function connectionAttention(portal: Portal): Promise<AttentionItem[]> {
  const now = portal.clock.real();
  const [connections, zones, synced] = await Promise.all([
    listConnections(portal),
    servedZones(portal.db),
    portal.db.syncRun.groupBy({ by: ["connectionId"], where: { job: { state: "done" }, reportOnly: false } }),
  ]);
  return connections.flatMap((connection) => {
    const { id, name, ourKey, stagedKey, registryKeys } = connection;
    const { noun } = connection.form.key;
    const done = noun === "key" ? "add" : "issue";
    const rotate = stagedKey
      ? `A new key is staged. Switch to it once the registry has ${noun === "key" ? "added it" : "issued its certificate"}.`
      : `Nothing can be sent without a ${noun}. Stage a new one, and ask the registry to ${done} it.`;
    const upload = "No reply can be trusted without it. Ask the registry for its new key, and upload it.";
    const unsynced: AttentionItem = {
      id: `unsynced:${id}`,
      tone: "warning",
      title: `${name} has never been synced`,
      detail: connectionCan(zones, id, "listPortfolio")
        ? "A first sync brings in the domains and handles that the registry holds for you."
        : "Upload the registry’s list of your domains, and a first sync brings them in with their contacts.",
      path: "/sync",
    };
    return [
      ...ofCheck(connection, now),
      ...ofKey(`ourKey:${id}`, `Our ${noun} for ${name}`, ourKey, rotate, now),
      ...ofKey(`registryKey:${id}`, `The key of ${name}`, longestLived(registryKeys), upload, now),
      ...(synced.some(({ connectionId }) => connectionId === id) ? [] : [unsynced]),
    ];
  });
}
