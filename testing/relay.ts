import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { pipeline } from "node:stream";
import { onTestFinished } from "vitest";

/** A loopback port that leads to whichever port is named at the time, until the test ends. */
export async function startRelay(target: () => number | undefined): Promise<number> {
  const server = createServer((socket) => {
    const port = target();
    if (port) pipeline(socket, connect(port, "127.0.0.1"), socket, () => undefined);
    else socket.destroy();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}
