import { readFileSync } from "node:fs";
import type { IncomingMessage, ServerResponse } from "node:http";
import https from "node:https";
import { buffer } from "node:stream/consumers";
import tls from "node:tls";
import { encodeFrame, FrameReader } from "@/lib/registry/protocols/epp";
import { formMediaType, formUnescape } from "@/lib/registry/protocols/srs";
import type { KeyFiles } from "@/sandbox/setup/keys";
import type { Wire } from "./wire";

const SRS_WRITE = /<(Domain|Handle)(Create|Update)\b/;
const EPP_WRITE = /<(create|update|renew|delete|transfer op="(?!query))/;

const identityOf = (keys: KeyFiles): tls.SecureContextOptions => ({
  key: readFileSync(keys.serverKey),
  cert: readFileSync(keys.serverCertificate),
});

/** Passes each SRS post over the wire, and gives its own port. `url` is asked each time, since the registry restarts. */
export function relaySrs(wire: Wire, keys: KeyFiles, url: () => string): Promise<number> {
  const agent = new https.Agent({ ca: readFileSync(keys.authority), keepAlive: true });
  const headers = { "Content-Type": formMediaType };
  const post = (body: Buffer): Promise<Buffer> =>
    new Promise((resolve, reject) => {
      const request = https.request(url(), { method: "POST", agent, headers }, (reply) => resolve(buffer(reply)));
      request.on("error", reject).end(body);
    });

  async function relay(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const body = await buffer(request);
    const text = formUnescape(body).toString();
    const hangUp = (): void => void response.destroy();
    const reply = await wire.carry({ text, isWrite: SRS_WRITE.test(text), deliver: () => post(body), hangUp });
    if (reply) response.writeHead(200, headers).end(reply);
  }

  const options = { ...identityOf(keys), keepAliveTimeout: 0 };
  return wire.listen(
    https.createServer(options, (request, response) => void relay(request, response).catch(() => response.destroy())),
  );
}

async function* framesOf(socket: tls.TLSSocket): AsyncGenerator<Buffer, void> {
  const reader = new FrameReader();
  for await (const chunk of socket) yield* reader.push(chunk as Buffer);
}

/** As relaySrs, with a session at the registry for each of the portal's. */
export function relayEpp(wire: Wire, keys: KeyFiles, port: () => number): Promise<number> {
  const ca = readFileSync(keys.authority);
  const { certificate, key } = keys.clients.registrar;
  const secureContext = tls.createSecureContext({ ca, cert: readFileSync(certificate), key: readFileSync(key) });

  async function relay(portal: tls.TLSSocket, registry: tls.TLSSocket): Promise<void> {
    const replies = framesOf(registry);
    const nextReply = async (): Promise<Buffer> => (await replies.next()).value ?? Promise.reject(new Error("Hung up"));
    portal.write(encodeFrame(await nextReply()));
    for await (const frame of framesOf(portal)) {
      const text = frame.toString();
      const reply = await wire.carry({
        text,
        isWrite: EPP_WRITE.test(text),
        deliver: () => (registry.write(encodeFrame(frame)), nextReply()),
        hangUp: () => void portal.destroy(),
      });
      if (reply) portal.write(encodeFrame(reply));
    }
  }

  const server = tls.createServer(
    { ...identityOf(keys), ca: readFileSync(certificate), requestCert: true },
    (portal) => {
      const registry = tls.connect({ host: "127.0.0.1", port: port(), secureContext });
      for (const socket of [portal, registry]) socket.setNoDelay().on("error", () => undefined);
      void relay(portal, registry)
        .catch(() => undefined)
        .finally(() => [portal, registry].forEach((socket) => socket.destroy()));
    },
  );
  return wire.listen(server);
}
