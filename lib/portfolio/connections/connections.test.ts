import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { generateKey, readPrivateKey } from "@/lib/registry/protocols/pgp";
import { addStagedKeyAtSandbox } from "@/lib/runtime/sandbox/add-staged-key";
import { connectSandbox } from "@/lib/runtime/sandbox/connect-sandbox";
import { never, onEachProtocol, srsTest, staff, test } from "@/testing/fixtures";
import { checkConnections, testConnection } from "./check-connection";
import { addConnection, editConnection, newConnectionInput } from "./edit-connection";
import { listConnections, offerConnections } from "./list-connections";
import { discardStagedKey, stageKey, stagingInput, switchToStagedKey } from "./rotate-key";

const file = (path: string) => readFileSync(path).toString("base64");

srsTest(
  "a staged key is used only once the registry accepts it, and is never given back",
  async ({ portal, desk, logged }) => {
    const passphrase = "tūī at dawn";
    const key = await generateKey({ name: "New", passphrase, bits: 2048 });
    const view = async () => (await listConnections(portal))[0]!;
    const { id: connectionId, ourKey: old } = await view();
    const seen: unknown[] = [];
    const upload = (text: string, passphrase = "") =>
      stageKey(portal, staff, stagingInput.parse({ connectionId, source: "upload", keyFile: btoa(text), passphrase }));
    for (const [text, given, field] of [
      [key.privateKey, "", "passphrase"],
      [key.privateKey, "wrong", "passphrase"],
      [key.publicKey, "", "keyFile"],
      [key.privateKey.slice(0, 900), passphrase, "keyFile"],
    ] as const) {
      const error = await upload(text, given).catch((error) => error);
      expect(error.field).toBe(field);
      seen.push(error.message);
    }
    seen.push(await upload(key.privateKey, passphrase), await view());
    await expect(upload(key.privateKey, passphrase)).rejects.toThrow("already staged");

    const staged = { connectionId, fingerprint: key.fingerprint };
    const early = await switchToStagedKey(portal, staff, staged);
    expect(early).toMatchObject({ ok: false, fault: { message: expect.stringContaining("does not accept this key") } });
    expect(await view()).toMatchObject({ ourKey: { fingerprint: old.fingerprint }, check: null });
    await expect(discardStagedKey(portal, staff, { ...staged, fingerprint: "AB" })).rejects.toThrow("no longer staged");

    await addStagedKeyAtSandbox(portal, staff, staged);
    seen.push(early, await switchToStagedKey(portal, staff, staged));
    await connectSandbox(portal, ["nz"]);
    expect(await view()).toMatchObject({ ourKey: { fingerprint: key.fingerprint }, stagedKey: null });
    expect((await desk.register("kea.nz")).state).toBe("done");
    await expect(upload(key.privateKey, passphrase)).rejects.toThrow("already in use");

    const { rows: tables } = await portal.pool.query("SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
    for (const { tablename } of tables) seen.push((await portal.pool.query(`SELECT * FROM "${tablename}"`)).rows);
    const everything = JSON.stringify([seen, logged, await view()]);
    const unlocked = (await readPrivateKey(key.privateKey, { passphrase })).armor();
    // These lines lie within the secret numbers, past the public ones.
    const secretLines = [key.privateKey, unlocked].flatMap((armour) => armour.split("\n").slice(10, 19));
    expect(everything).toContain("connection.switchKey");
    for (const secret of ["PRIVATE KEY", passphrase, ...secretLines]) expect(everything).not.toContain(secret);
  },
);

onEachProtocol((test, protocol) => {
  test("a sandbox's connection can be tuned, and cannot be pointed elsewhere", async ({ portal, sandbox }) => {
    const { id: connectionId, revision, form } = (await listConnections(portal))[0]!;
    const edit = (values: object) =>
      editConnection(portal, staff, {
        connectionId,
        revision,
        requestsPerSecond: 9,
        values: { ...form.values, ...values },
      });
    const { url, verify } = sandbox.connections.srs;
    const moves = {
      epp: [{ host: "localhost" }, { host: "" }, { port: new URL(url).port }, { user: "901" }, { registrarId: "901" }],
      srs: [{ url: `${url}/other` }, { url: "" }, { registrarId: "91" }, { registryKeys: file(verify) }],
    }[protocol];
    for (const values of [...moves, { dropCertificate: true }])
      await expect(edit(values)).rejects.toThrow("cannot be pointed elsewhere");
    const input = newConnectionInput.parse({ protocol, zone: "nz", values: {}, requestsPerSecond: 1 });
    await expect(addConnection(portal, staff, input)).rejects.toThrow("only to its own registry");

    await edit({ timeout: "45" });
    await expect(edit({ timeout: "50" })).rejects.toThrow("changed after you opened");
    expect(
      (await portal.db.auditEntry.findFirstOrThrow({ where: { event: "connection.save" } })).changes,
    ).toMatchObject([
      { field: "Time-out", before: "30 seconds", after: "45 seconds" },
      { field: "Requests a second", after: "9" },
    ]);
    expect((await testConnection(portal, staff, { connectionId })).ok).toBe(true);
  });
});

srsTest("a live connection is added, and each wrong setting has its own diagnosis", async ({ portal, sandbox }) => {
  await portal.db.zone.deleteMany();
  await portal.db.connection.deleteMany();
  await portal.db.installation.updateMany({ data: { mode: "live" } });
  const { url, verify, certificate, accounts } = sandbox.connections.srs;
  const good = { url, registrarId: "90", registryKeys: file(verify), certificate: file(certificate), version: "8.0" };
  const key = { source: "upload", keyFile: file(accounts.registrar.sign) };
  const add = (values: object) =>
    addConnection(
      portal,
      staff,
      newConnectionInput.parse({
        protocol: "srs",
        zone: "nz",
        requestsPerSecond: "100",
        values: { ...good, ...values },
        ...key,
      }),
    );
  expect(offerConnections([])).toContainEqual(expect.objectContaining({ protocol: "srs", zone: "nz" }));
  for (const [name, value] of [
    ["url", url.replace("https", "http")],
    ["registrarId", "ninety"],
    ["registryKeys", ""],
    ["registryKeys", key.keyFile],
    ["registryKeys", good.certificate],
    ["certificate", good.registryKeys],
    ["timeout", "0"],
    ["version", "eight"],
  ] as const) {
    await expect(add({ [name]: value })).rejects.toMatchObject({ field: `values.${name}` });
  }
  const { id: connectionId } = await add({});
  await expect(add({})).rejects.toThrow("already has a connection");

  async function diagnosis(values: object) {
    const { revision, ourKey } = (await listConnections(portal))[0]!;
    const wrong = "registryKeys" in values ? { registryKeys: btoa(ourKey.publicHalf) } : values;
    await editConnection(portal, staff, {
      connectionId,
      revision,
      requestsPerSecond: 100,
      values: { ...good, ...wrong },
    });
    const found = await testConnection(portal, staff, { connectionId });
    return found.ok ? found.registrar.name : `${found.fault.message} ${found.fault.advice}`;
  }
  expect(await diagnosis({ certificate: "", dropCertificate: true })).toContain("CA file");
  expect(await diagnosis({ url: new URL("/nothing", url).href })).toContain("Check the URL");
  expect(await diagnosis({ registrarId: "999" })).toContain("does not know this registrar id");
  expect(await diagnosis({ registrarId: "91" })).toContain("does not accept this key");
  expect(await diagnosis({ registryKeys: true })).toContain("present public key");
  expect(await diagnosis({ version: "99.0" })).toContain("lower version");
  expect(await diagnosis({})).toBe("Sandbox Registrar");
});

test("the routine keeps the moment that a connection went down, until it is back", async ({
  portal,
  sandbox,
  clock,
}) => {
  const check = async () => {
    clock.pass(60);
    await checkConnections(portal, never);
    return (await listConnections(portal))[0]!.check;
  };
  await sandbox.control("PUT", "/faults", { down: true });
  const since = (await check())!.checkedAt;
  expect(await check()).toMatchObject({ downSince: since, checkedAt: clock.now });
  await sandbox.control("PUT", "/faults", {});
  expect(await check()).toMatchObject({ downSince: null, fault: null });
});
