import { once } from "node:events";
import http from "node:http";
import https from "node:https";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { generate } from "selfsigned";
import { onTestFinished } from "vitest";
import {
  generateKey,
  type PrivateKey,
  readPrivateKey,
  readPublicKeys,
  signDetached,
} from "@/lib/registry/protocols/pgp";

async function party(name: string) {
  const armoured = await generateKey({ name, bits: 2048 });
  return { armoured, key: await readPrivateKey(armoured.privateKey), keys: await readPublicKeys(armoured.publicKey) };
}

export const [registry, registrar, stranger] = await Promise.all([
  party("Registry"),
  party("Registrar"),
  party("Other"),
]);

export const tls = await generate([{ name: "commonName", value: "Test registry" }], {
  algorithm: "sha256",
  extensions: [{ name: "subjectAltName", altNames: [{ type: 7, ip: "127.0.0.1" }] }],
});

export interface Posted {
  form: URLSearchParams;
  xml: string;
  request: http.IncomingMessage;
  response: http.ServerResponse;
}

/** A loopback server whose every answer the test scripts. It shares no form or XML code with the client. */
export async function startPeer(
  answer: (posted: Posted) => Promise<string | undefined> | string | undefined,
  secure = true,
) {
  const posts: Posted[] = [];
  let connections = 0;
  const listener: http.RequestListener = async (request, response) => {
    const form = new URLSearchParams((await buffer(request)).toString());
    const posted = { form, xml: form.get("r") ?? "", request, response };
    posts.push(posted);
    const body = await answer(posted);
    if (body !== undefined) response.end(body);
  };
  const server = secure
    ? https.createServer({ key: tls.private, cert: tls.cert }, listener)
    : http.createServer(listener);
  server.on("connection", () => (connections += 1));
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => {
    server.closeAllConnections();
    return new Promise<void>((resolve) => server.close(() => resolve()));
  };
  onTestFinished(stop);
  const url = `${secure ? "https" : "http"}://127.0.0.1:${(server.address() as AddressInfo).port}/srs/registrar`;
  return { url, posts, stop, connections: () => connections };
}

export async function signed(xml: string, key: PrivateKey = registry.key, now?: Date) {
  return new URLSearchParams({ r: xml, s: await signDetached(Buffer.from(xml), key, { now }) }).toString();
}

export function replyXml(content: string, registrarId = "90") {
  return `<NZSRSResponse VerMajor="8" VerMinor="0" RegistrarId="${registrarId}">${content}</NZSRSResponse>`;
}

export function responseXml(action: string, id: string | undefined, content = "", attributes = "") {
  const transId = id === undefined ? "" : `TransId="${id}"`;
  const stamp = '<FeTimeStamp Year="2020" Month="1" Day="2" Hour="03" Minute="04"/>';
  return `<Response Action="${action}" FeId="1" FeSeq="82817269888813521" OrigRegistrarId="90" ${transId} ${attributes}>${stamp}${content}</Response>`;
}

export function errorXml(id: string, ...details: string[]) {
  const list = details.map((detail) => `<ErrorDetails><![CDATA[${detail}]]></ErrorDetails>`).join("");
  return `<Error ErrorId="${id}" Severity="err" Hint="INVALID_REQUEST_ERROR"><Description>No</Description>${list}</Error>`;
}

export function attributeIn(xml: string, name: string) {
  return new RegExp(` ${name}="([^"]*)"`).exec(xml)?.[1];
}
