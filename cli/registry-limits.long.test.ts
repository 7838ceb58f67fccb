import { execFile } from "node:child_process";
import { mkdtempSync, chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { connect as connectTcp } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connect } from "node:tls";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, test } from "vitest";
import { packageRoot } from "@/lib/platform/package-root";
import * as core from "@/lib/registry/protocols/core";
import * as epp from "@/lib/registry/protocols/epp";
import type { Connections } from "@/sandbox/start-sandbox";
import * as eppPeer from "@/testing/epp-peer";
import { HEAP_CAP } from "@/testing/memory";
import { PortalProcess } from "@/testing/portal-process";
import { clientOf } from "@/testing/sandbox";
import * as srsPeer from "@/testing/srs-peer";
import { until } from "@/testing/until";
import { atEachLimit, MB } from "@/testing/xml-limits";

function newFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "rehita-limits-"));
  // Started by root, PostgreSQL runs as another user.
  chmodSync(folder, 0o755);
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs `step` once for each input, in one process under the cap, and gives "read" or the complaint for each. */
async function underCap(setUp: string, step: string, inputs: string[]): Promise<string[]> {
  const script = `${setUp}
    for (const input of process.argv.slice(1)) {
      try { ${step}; console.log("read") } catch (error) { console.log(error.message) }
    }`;
  const args = [HEAP_CAP, "--input-type=module", "--eval", script, ...inputs];
  return (await promisify(execFile)(process.execPath, args, { cwd: packageRoot() })).stdout.trim().split("\n");
}

type Ways = ReturnType<typeof atEachLimit>;

const documentsOf = (ways: Ways) => ways.flatMap(({ inside, past }) => [inside, past]);
const outcomesOf = (ways: Ways) => ways.flatMap(({ refusal }) => ["read", expect.stringContaining(refusal)]);
const eppReply = (content: string) =>
  eppPeer.replyXml(1000, "one", `<msgQ count="1" id="1"><msg>${content}</msg></msgQ>`);
const srsReply = (content: string) => srsPeer.replyXml(srsPeer.responseXml("GetMessages", "one", content));

describe("under a memory cap, just inside and just past each limit", { timeout: 400_000 }, () => {
  test.for([
    ["srs", srsReply],
    ["epp", eppReply],
  ] as const)("rehita/%s decodes a document", async ([protocol, wrap]) => {
    const folder = newFolder();
    const ways = atEachLimit(wrap, { elements: 250_000, bytes: 32 * MB });
    const files = documentsOf(ways).map(
      (make, at) => (writeFileSync(join(folder, `${at}`), make()), join(folder, `${at}`)),
    );
    const setUp = `import { decodeResponse } from "rehita/${protocol}"; import fs from "node:fs";`;
    expect(await underCap(setUp, `decodeResponse(fs.readFileSync(input, "utf8"))`, files)).toEqual(outcomesOf(ways));
  });

  test("the EPP client reads its largest reply", async () => {
    const ways = atEachLimit(eppReply, { elements: 100_000, bytes: 8 * MB });
    const replies = [...documentsOf(ways), () => eppReply("<a/>".repeat(7 * MB))];
    let next = 0;
    const { options } = await eppPeer.startPeer(() => replies[next++]!());
    const setUp = `import { EppClient } from "rehita/epp"; const client = new EppClient(${JSON.stringify(options)});`;
    const step = `await client.send({ type: "poll:request", clientTransactionId: "one" })`;
    expect(await underCap(setUp, step, Object.keys(replies))).toEqual([
      ...outcomesOf(ways),
      expect.stringContaining("limit of 8 MB"),
    ]);
  });

  test("the SRS client reads its largest reply", async () => {
    const ways = atEachLimit(srsReply, { elements: 250_000 });
    const replies = documentsOf(ways);
    let next = 0;
    const { url } = await srsPeer.startPeer(() => srsPeer.signed(replies[next++]!()));
    const setUp = `import * as srs from "rehita/srs";
      const client = new srs.SrsClient({
        ...${JSON.stringify({ url, registrarId: 90, certificate: srsPeer.tls.cert })},
        signingKey: await srs.readPrivateKey(${JSON.stringify(srsPeer.registrar.armoured.privateKey)}),
        registryKeys: await srs.readPublicKeys(${JSON.stringify(srsPeer.registry.armoured.publicKey)}),
      });`;
    const step = `await client.send({ Action: "GetMessages", QryId: "one", QueueMode: true })`;
    expect(await underCap(setUp, step, Object.keys(replies))).toEqual(outcomesOf(ways));
  });

  test("rehita/core reads a payload", async () => {
    expect(
      await underCap(`import { parsePayload } from "rehita/core";`, `parsePayload("a:\\n".repeat(input))`, [
        "100000",
        "100001",
      ]),
    ).toEqual(["read", "The payload has more fields than the limit of 100,000."]);
  });

  test("the sandbox reads a request in each protocol", async () => {
    const rehita = await PortalProcess.on(join(newFolder(), "data"), { env: { NODE_OPTIONS: HEAP_CAP } });
    onTestFinished(() => rehita.dispose());
    await rehita.start(["sandbox"]);
    const connections: Connections = JSON.parse(readFileSync(join(rehita.dataDir, "sandbox/connections.json"), "utf8"));

    /** What is inside the limits is refused too, but for what it says. */
    async function expectLimits(ways: Ways, send: (xml: string) => Promise<string>): Promise<void> {
      for (const { inside, past, refusal } of ways.filter((way) => way.past().length <= 1_000_000)) {
        expect(await send(inside())).not.toContain("limit of");
        expect(await send(past())).toContain(refusal);
      }
    }

    const srs = await clientOf(connections, "registrar");
    onTestFinished(() => srs.close());
    const request = (content: string) => `<NZSRSRequest VerMajor="8" VerMinor="0">${content}</NZSRSRequest>`;
    const post = (xml: string) => srs.sendXml(xml, { validate: false }).then(() => "", String);
    await expectLimits(
      atEachLimit((content) => request(`<Whois DomainName="kea.nz"/>${content}`), { elements: 50_000 }),
      post,
    );
    // Each answer is far longer than its question.
    expect(await post(request("<RegistrarDetailsQry/>".repeat(1_000)))).toBe("");
    expect(await post(request("<RegistrarDetailsQry/>".repeat(40_000)))).toContain("RESPONSE_TOO_LARGE");

    const { port, certificate, accounts } = connections.epp;
    const [ca, cert, key] = [certificate, accounts.registrar.clientCertificate, accounts.registrar.clientKey].map(
      (file) => readFileSync(file),
    );
    const heard: string[] = [];
    const next = async () => (await until(() => heard.length > 0, "an answer"), heard.shift()!);
    const frames = new epp.FrameReader();
    const line = connect({ host: "127.0.0.1", port, ca, cert, key });
    line.on("data", (chunk: Buffer) => heard.push(...frames.push(chunk).map(String)));
    onTestFinished(() => void line.destroy());
    await next();
    const command = (content: string) =>
      eppPeer.epp(`<command><poll op="req"/><extension>${content}</extension></command>`);
    await expectLimits(atEachLimit(command, { elements: 25_000 }), (xml) => (line.write(epp.encodeFrame(xml)), next()));

    const messages = new core.MessageSplitter();
    const socket = connectTcp({ host: "127.0.0.1", port: connections.core.port });
    socket.on("data", (chunk: Buffer) => heard.push(...messages.push(chunk)));
    onTestFinished(() => void socket.destroy());
    const signingKey = await core.readSigningKey(readFileSync(connections.core.accounts.registrar.sign));
    const send = async (fields: number) => {
      socket.write(await core.signMessage(core.Payload.of({ a: Array(fields).fill("b") }), signingKey));
      return next();
    };
    expect(await send(1_000)).not.toContain("limit of");
    expect(await send(1_001)).toContain("more fields than the limit of 1,000");
    expect(await rehita.stop()).toBe(0);
  });
});
