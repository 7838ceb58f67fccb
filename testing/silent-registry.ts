import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";
import { pipeline } from "node:stream";
import type { Portal } from "@/lib/registry/operations/portal";

/** No test lasts this long, so a call with this time-out stays out until the registry is woken. */
export const NEVER_MS = 3_600_000;

/** Puts a socket that accepts and never answers between the portal and a zone's registry. The caller closes it. */
export async function silenceRegistry({ db, registries }: Portal, zone: string, timeoutMs = NEVER_MS) {
  const { id, settings: stored } = await db.connection.findFirstOrThrow({ where: { zones: { some: { name: zone } } } });
  const settings = stored as { url?: string; port?: number };
  const url = settings.url ? new URL(settings.url) : undefined;
  const realPort = Number(url?.port ?? settings.port);
  const sockets = new Set<Socket>();
  const waiting = new Set<Socket>();
  let silent = true;
  let accepted = 0;
  const relay = (socket: Socket) => pipeline(socket, connect(realPort, "127.0.0.1"), socket, () => undefined);
  const server = createServer((socket) => {
    accepted += 1;
    sockets.add(socket.on("error", () => undefined).on("close", () => waiting.delete(socket)));
    if (silent) waiting.add(socket);
    else relay(socket);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  if (url) url.port = String(port);

  /** It is not a change to the connection, so the breaker stays as it is. */
  async function setTimeoutMs(ms: number): Promise<void> {
    const address = url ? { url: url.href } : { port };
    await db.connection.update({ where: { id }, data: { settings: { ...settings, ...address, timeoutMs: ms } } });
    await registries.close();
  }
  await setTimeoutMs(timeoutMs);

  function drop(): void {
    for (const socket of waiting) socket.destroy();
    waiting.clear();
  }

  return {
    connectionId: id,
    setTimeoutMs,
    /** How many connections it has ever been given. */
    accepted: () => accepted,
    /** Loses whatever has been sent so far. */
    drop,
    /** Passes on what is waiting, and all that follows. */
    wake() {
      silent = false;
      waiting.forEach(relay);
      waiting.clear();
    },
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
