import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { generateKey, readPublicKeys, verifyDetached } from "@/lib/registry/protocols/srs";
import { Run } from "@/testing/portal-process";
import {
  errorXml,
  registrar,
  registry,
  replyXml,
  responseXml,
  signed,
  startPeer,
  stranger,
  tls,
} from "@/testing/srs-peer";

const folder = mkdtempSync(join(tmpdir(), "srs cli "));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, content: string | Buffer) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function srs(args: string[], input: string | Buffer = "", env = {}) {
  const run = new Run(["srs", ...args], { env, input });
  return { status: await run.exited, stdout: run.stdout, stderr: run.stderr };
}

const flags = (url: string, key = registrar.armoured.privateKey) => [
  ...["--url", url, "--registrar-id", "90", "--sign", file("sign.asc", key)],
  ...["--verify", file("verify.asc", registry.armoured.publicKey), "--certificate", file("ca.pem", tls.cert)],
];
const create = `<?xml version="1.0" encoding="ISO-8859-1"?>\r
<NZSRSRequest VerMajor="5" VerMinor="0">\r
  <HandleCreate ActionId="a1" HandleId="cafe" Name="Café"/>\r
</NZSRSRequest>`;
const createFile = file("create.xml", Buffer.from(create, "latin1"));
const done = replyXml(responseXml("HandleCreate", "a1"));
const refused = replyXml(responseXml("HandleCreate", "a1", errorXml("HANDLE_ALREADY_EXISTS")));
const offline = replyXml(errorXml("SYSTEM_OFFLINE"));

test.each([
  [0, done, registry, `${done}\n`, /^$/],
  [1, refused, registry, `${refused}\n`, /already exists/],
  [1, offline, registry, `${offline}\n`, /offline/],
  [3, done, stranger, "", /key that we do not hold.*\n.*look up its ActionId/],
])("send exits %i, and prints only a reply that it trusts", async (status, reply, signer, stdout, stderr) => {
  const peer = await startPeer(() => signed(reply, signer.key));
  expect(await srs(["send", createFile, ...flags(peer.url)])).toEqual({
    status,
    stdout,
    stderr: expect.stringMatching(stderr),
  });
  expect(peer.posts[0]?.xml).toMatch(/^<NZSRSRequest VerMajor="5" [ -~]*Name="Caf&#233;"[ -~]*$/);
});

test("send refuses a wildcard update, and says when it could not connect", async () => {
  const peer = await startPeer(() => signed(done));
  const update = '<DomainUpdate ActionId="1" Cancel="1"><DomainNameFilter>*</DomainNameFilter></DomainUpdate>';
  expect(await srs(["send", "-", ...flags(peer.url)], update)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("wildcard"),
  });
  expect(peer.connections()).toBe(0);
  await peer.stop();
  expect(await srs(["send", createFile, ...flags(peer.url)])).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("Nothing was sent"),
  });
});

test("a locked key takes its passphrase from the environment or a file", async () => {
  const locked = await generateKey({ name: "Locked", passphrase: "tūī song", bits: 2048 });
  const peer = await startPeer(() => signed(done));
  const args = ["send", createFile, ...flags(peer.url, locked.privateKey)];
  expect(await srs(args)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^--sign .*REHITA_KEY_PASSPHRASE/),
  });
  expect((await srs(args, "", { REHITA_KEY_PASSPHRASE: "tūī song" })).status).toBe(0);
  expect((await srs([...args, "--passphrase-file", file("phrase", "\ufefftūī song\r\n")])).status).toBe(0);
  const { xml, form } = peer.posts[1]!;
  await verifyDetached(Buffer.from(xml), form.get("s")!, await readPublicKeys(locked.publicKey));
});

test("decode and encode undo each other", async () => {
  const decoded = await srs(["decode", createFile]);
  expect(JSON.parse(decoded.stdout).Actions).toEqual([
    { Action: "HandleCreate", ActionId: "a1", HandleId: "cafe", Name: "Café" },
  ]);
  const encoded = await srs(["encode", "-"], Buffer.from(`\ufeff${decoded.stdout}`, "utf16le"));
  expect(encoded).toEqual({
    status: 0,
    stdout: `${create.replace("ISO-8859-1", "UTF-8").replaceAll("\r", "")}\n`,
    stderr: "",
  });
  expect(await srs(["validate", "-"], encoded.stdout)).toMatchObject({
    status: 0,
    stdout: "Valid NZSRSRequest, version 5.0.\n",
  });
});

test.each([
  [["validate", "-"], "<Whois/>", /Whois\[1\]: the attribute DomainName is missing/],
  [["decode", "-"], "<NZSRSRequest>", /cut short/],
  [["decode", join(folder, "absent.xml")], "", /no such file/],
  [["encode", "-"], "{", /not valid JSON/],
  [["encode", "-"], '{"Action":"Whois","DomainName":"a.nz","DomainName":"b.nz"}', /appears twice/],
])("%j with %j is bad input", async (args, input, message) => {
  expect(await srs(args, input)).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
