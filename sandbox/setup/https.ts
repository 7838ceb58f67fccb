import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import type { AddressInfo, Server, Socket } from "node:net";

export const LOOPBACK = "127.0.0.1";

/** Listens on the port asked for if it is free, and otherwise on any. Gives the port. */
export async function listen(server: Server, preferredPort: number): Promise<number> {
  try {
    await once(server.listen(preferredPort, LOOPBACK), "listening");
  } catch (error) {
    if (preferredPort === 0) throw error;
    return listen(server, 0);
  }
  return (server.address() as AddressInfo).port;
}

/** Gives the way to stop a server and cut the connections that it has open. Call it before the server listens. */
export function stopperOf(server: Server): () => void {
  const sockets = new Set<Socket>();
  server.on("connection", (socket: Socket) => sockets.add(socket.once("close", () => sockets.delete(socket))));
  return () => {
    server.close();
    for (const socket of sockets) socket.destroy();
  };
}

/** Undefined past the limit. The excess is read and dropped, so that the client is still there to hear why. */
export async function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of request as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size <= maxBytes) chunks.push(chunk);
  }
  return size <= maxBytes ? Buffer.concat(chunks) : undefined;
}
