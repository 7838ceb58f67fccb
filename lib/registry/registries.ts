import type { Connection } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { openCoreRegistry } from "./adapters/core/core-registry";
import { openEppRegistry } from "./adapters/epp/epp-registry";
import { openSrsRegistry } from "./adapters/srs/srs-registry";
import { guardRegistry } from "./breaker";
import { measureRegistry } from "./measure";
import { awaitTurn } from "./pace";
import { hideSecrets as hideEppSecrets } from "./protocols/epp";
import { hideSecrets as hideSrsSecrets } from "./protocols/srs";
import type { Registry } from "./registry";
import { servedZones } from "./zones/served-zones";

export interface Registries {
  /**
   * Never call it inside a transaction: it needs a database connection of its own.
   * `evenIfHeldOff` is for a person who asks to try a registry that has stopped answering.
   */
  get(connectionId: string, options?: { evenIfHeldOff?: boolean }): Promise<Registry>;
  close(): Promise<void>;
}

type ConnectionToOpen = Pick<Connection, "id" | "protocol" | "requestsPerSecond"> & {
  settings: unknown;
  credentials: unknown;
};

/** A client for settings that need not be stored yet, so that they can be tried first. The caller closes it. */
export async function openRegistry(platform: Platform, connection: ConnectionToOpen): Promise<Registry> {
  const { db, log, clock, secrets } = platform;
  const { id, protocol, settings, credentials } = connection;
  const hooks = { log, beforeSend: () => awaitTurn(db, id, connection.requestsPerSecond) };
  switch (protocol) {
    case "srs":
      return openSrsRegistry(settings, credentials, hooks);
    case "epp":
      return openEppRegistry(settings, credentials, {
        ...hooks,
        policies: async () => (await servedZones(db)).flatMap((zone) => (zone.connectionId === id ? zone.policy : [])),
        now: () => clock.now(),
        codeKey: secrets.derive("transfer codes"),
      });
    case "core":
      return openCoreRegistry(settings, credentials, { ...hooks, db, connectionId: id });
    default:
      throw new Problem(`This release does not speak "${protocol}".`);
  }
}

/** A registry's document without its transfer codes and passwords, nor any of `request`'s that it echoes. */
export function hideSecrets(document: string, request?: string): string {
  return hideEppSecrets(hideSrsSecrets(document, request), request);
}

/** Holds one client for each connection, since unlocking a key is slow, and replaces it when the connection changes. */
export function createRegistries(platform: Platform): Registries {
  const open = new Map<string, { revision: number; registry: Promise<Registry> }>();

  function clientFor(connection: Connection): Promise<Registry> {
    const { id, revision } = connection;
    const held = open.get(id);
    if (held?.revision === revision) return held.registry;

    void held?.registry.then(
      (replaced) => replaced.retire?.(),
      () => undefined,
    );
    const credentials: unknown = JSON.parse(platform.secrets.open(connection.sealedCredentials));
    const registry = openRegistry(platform, { ...connection, credentials }).then((opened) =>
      measureRegistry(platform, id, opened),
    );
    open.set(id, { revision, registry });
    registry.catch(() => open.delete(id));
    return registry;
  }

  return {
    async get(connectionId, { evenIfHeldOff } = {}) {
      const connection = await platform.db.connection.findUniqueOrThrow({ where: { id: connectionId } });
      return guardRegistry(platform, connection, await clientFor(connection), evenIfHeldOff);
    },
    async close() {
      const held = await Promise.allSettled([...open.values()].map(({ registry }) => registry));
      open.clear();
      for (const each of held) if (each.status === "fulfilled") each.value.close();
    },
  };
}
