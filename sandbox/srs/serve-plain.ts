import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import { listen, LOOPBACK } from "@/sandbox/setup/https";
import { SRS_PATH } from "./serve-srs";

export interface PlainServer {
  url: string;
  stop(): void;
}

/** The SRS without TLS, where it answers only Whois. The control API is not served here. */
export async function servePlain(
  srs: (request: IncomingMessage, response: ServerResponse) => Promise<void>,
  preferredPort: number,
): Promise<PlainServer> {
  const server = createServer({ keepAliveTimeout: 0 }, (request, response) => {
    if (request.url?.split("?")[0] === SRS_PATH) srs(request, response).catch(() => response.destroy());
    else response.writeHead(404).end();
  });
  return {
    url: `http://${LOOPBACK}:${await listen(server, preferredPort)}${SRS_PATH}`,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}
