import { once } from "node:events";
import type { AddressInfo } from "node:net";
import tls from "node:tls";
import { generate } from "selfsigned";
import { onTestFinished } from "vitest";

const identity = (name: string) =>
  generate([{ name: "commonName", value: name }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions: [{ name: "subjectAltName", altNames: [{ type: 7, ip: "127.0.0.1" }] }],
  });

export const [registry, registrar, stranger] = await Promise.all([
  identity("Registry"),
  identity("Registrar"),
  identity("Other"),
]);
export const password = "Sixteen-letters1";
export const ietf = "urn:ietf:params:xml:ns:";

export const epp = (content: string) => `<epp xmlns="${ietf}epp-1.0">${content}</epp>`;

export function greetingXml(extensions = ["secDNS-1.1", "fee-0.9", "fee-0.11", "fury-2.0", "launch-1.0"]) {
  const objects = ["domain-1.0", "host-1.0"].map((name) => `<objURI>${ietf}${name}</objURI>`).join("");
  const offered = extensions.map((name) => `<extURI>${ietf}${name}</extURI>`).join("");
  const menu = `<version>1.0</version><lang>fr</lang><lang>en</lang>${objects}<svcExtension>${offered}</svcExtension>`;
  return epp(`<greeting><svID>Peer</svID><svDate>2027-01-01T00:00:00Z</svDate><svcMenu>${menu}</svcMenu></greeting>`);
}

export function replyXml(code: number, id: string | undefined, content = "", message = "Said") {
  const ids = `${id ? `<clTRID>${id}</clTRID>` : ""}<svTRID>peer-1</svTRID>`;
  return epp(`<response><result code="${code}"><msg>${message}</msg></result>${content}<trID>${ids}</trID></response>`);
}

export function frame(xml: string) {
  const bytes = Buffer.from(`0000${xml}`);
  bytes.writeUInt32BE(bytes.length);
  return bytes;
}

export interface Received {
  xml: string;
  id: string | undefined;
  socket: tls.TLSSocket;
}

type Script = (received: Received) => Promise<string | undefined> | string | undefined;

/** A loopback server with mutual TLS whose every answer the test scripts. It shares no code with the client. */
export async function startPeer(
  answer: Script = ({ id }) => replyXml(1000, id),
  session: { greeting?: string; login?: Script } = {},
) {
  const seen = { logins: [] as string[], commands: [] as string[], hellos: [] as string[], logouts: [] as string[] };
  const sockets = new Set<tls.TLSSocket>();
  const greeting = session.greeting ?? greetingXml();
  const route = (received: Received) => {
    const { xml, id } = received;
    const [list, script]: [string[], Script] = xml.includes("<login>")
      ? [seen.logins, session.login ?? (() => replyXml(xml.includes(`<pw>${password}<`) ? 1000 : 2200, id))]
      : xml.includes("<logout/>")
        ? [seen.logouts, () => replyXml(1500, id)]
        : xml.includes("<hello/>")
          ? [seen.hellos, () => greeting]
          : [seen.commands, answer];
    list.push(xml);
    return script(received);
  };
  const server = tls.createServer(
    { key: registry.private, cert: registry.cert, ca: registrar.cert, requestCert: true },
    (socket) => {
      sockets.add(socket.on("error", () => undefined).on("close", () => sockets.delete(socket)));
      socket.write(frame(greeting));
      let held = Buffer.alloc(0);
      socket.on("data", async (chunk: Buffer) => {
        held = Buffer.concat([held, chunk]);
        if (held.length < 4 || held.length < held.readUInt32BE()) return;
        const xml = held.toString("utf8", 4, held.readUInt32BE());
        held = held.subarray(held.readUInt32BE());
        const reply = await route({ xml, id: /clTRID>([^<]*)/.exec(xml)?.[1], socket });
        if (reply !== undefined) socket.write(frame(reply));
      });
    },
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => {
    for (const socket of sockets) socket.destroy();
    return new Promise<void>((resolve) => server.close(() => resolve()));
  };
  onTestFinished(stop);
  const options = {
    host: "127.0.0.1",
    port: (server.address() as AddressInfo).port,
    user: "registrar",
    password,
    clientCertificate: registrar.cert,
    clientKey: registrar.private,
    certificate: registry.cert,
  };
  return { ...seen, options, sockets, stop };
}
