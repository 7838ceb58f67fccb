import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

/** Listens for a moment and gives back the port, or fails as a server would. Port 0 finds a free one. */
export async function tryPort(port: number, host = "127.0.0.1"): Promise<number> {
  const server = createServer((socket) => socket.destroy()).listen(port, host);
  await once(server, "listening");
  const address = server.address() as AddressInfo;
  await once(server.close(), "close");
  return address.port;
}
