import { createPrivateKey } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { afterAll, expect, test, vi } from "vitest";
import { epp, ietf, password, registrar, registry, replyXml, startPeer, stranger } from "@/testing/epp-peer";
import { addEppCommands } from ".";

const folder = mkdtempSync(join(tmpdir(), "epp cli "));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;
function file(content: string | Buffer) {
  const path = join(folder, String((files += 1)));
  writeFileSync(path, content);
  return path;
}

async function run(...args: string[]) {
  const printed = { stdout: "", stderr: "" };
  const spies = [
    vi.spyOn(process.stdout, "write").mockImplementation((text) => Boolean((printed.stdout += text))),
    vi.spyOn(console, "log").mockImplementation((text) => (printed.stdout += text)),
    vi.spyOn(console, "error").mockImplementation((text) => (printed.stderr += text)),
  ];
  try {
    const program = new Command().exitOverride();
    addEppCommands(program);
    await program.parseAsync(["epp", ...args], { from: "user" });
    return { status: process.exitCode, ...printed };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}

const info = (name: string, extension = "") =>
  epp(`<command><info><info xmlns="${ietf}domain-1.0"><name>${name}</name></info></info>${extension}</command>`);

async function sender() {
  const peer = await startPeer(({ xml, id, socket }) => {
    const code = /<name>(\d+)/.exec(xml)?.[1];
    return code ? replyXml(Number(code), id) : void socket.destroy();
  });
  const flags = [
    ...["--host", "127.0.0.1", "--port", String(peer.options.port), "--user", "registrar"],
    ...["--password-file", file(`\ufeff${password}\r\n`), "--certificate", file(registry.cert)],
    ...["--client-certificate", file(`${registrar.cert}\n${registrar.private}`)],
  ];
  return { peer, send: (xml: string, ...more: string[]) => run("send", file(xml), ...flags, ...more) };
}

test("send logs in with the file's extensions, prints the reply, and exits by the outcome", async () => {
  const { peer, send } = await sender();
  const done = await send(info("1000.nz", `<extension><info xmlns="${ietf}launch-1.0"/></extension>`));
  expect(done).toEqual({ status: 0, stdout: expect.stringContaining('<result code="1000">'), stderr: "" });
  expect(peer.logins[0]).toContain("launch-1.0");
  expect(peer.logouts).toHaveLength(1);

  expect(await send(epp("<hello/>"))).toMatchObject({ status: 0, stdout: expect.stringContaining("<svID>Peer") });
  expect(await send(info("2303.nz"))).toEqual({
    status: 1,
    stdout: expect.stringContaining("2303"),
    stderr: expect.stringContaining("no such"),
  });
  expect(await send(info("1000.nz"), "--password-file", file("not-the-password"))).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("refused the login"),
  });
  expect(await send(info("2400.nz"))).toMatchObject({ status: 3 });
  expect(await send(info("lost.nz"))).toMatchObject({ status: 3, stdout: "" });
  await peer.stop();
  expect(await send(info("1000.nz"))).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("Nothing was sent."),
  });
});

test("bad input is named before any connection is made", async () => {
  const { peer, send } = await sender();
  const locked = file(
    createPrivateKey(registrar.private).export({
      type: "pkcs8",
      format: "pem",
      cipher: "aes-128-cbc",
      passphrase: "open sesame",
    }),
  );
  for (const [cause, xml, ...flags] of [
    ["name must not be blank", info("")],
    ["cut short", info("1000.nz").slice(0, -3)],
    ["logs in and out by itself", epp("<command><logout/></command>")],
    ["6 to 16 characters", info("1000.nz"), "--password-file", file("short")],
    ["not the key of the client certificate", info("1000.nz"), "--client-key", file(stranger.private)],
    ["The key is locked", info("1000.nz"), "--client-key", locked],
  ]) {
    expect(await send(xml!, ...flags)).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(cause!) });
  }
  expect(peer.logins).toEqual([]);
  expect(await send(info("1000.nz"), "--client-key", locked, "--passphrase-file", file("open sesame\n"))).toMatchObject(
    { status: 0 },
  );
});

test("decode reads a file as Windows saves it, and warns of what is not valid", async () => {
  const { status, stdout } = await run("decode", file(Buffer.from(`\ufeff${info("whānau.nz")}\r\n`, "utf16le")));
  expect([status, JSON.parse(stdout)]).toEqual([
    0,
    { kind: "command", command: { type: "domain:info", name: "whānau.nz" } },
  ]);
  expect(await run("decode", file(replyXml(1000, "x")))).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("clTRID must have 3 to 64"),
  });
  expect(await run("decode", file("<html/>"))).toEqual({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("not EPP"),
  });
});
