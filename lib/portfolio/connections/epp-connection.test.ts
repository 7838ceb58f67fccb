import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { connectionAttention } from "@/lib/runtime/home/connection-attention";
import { addStagedKeyAtSandbox } from "@/lib/runtime/sandbox/add-staged-key";
import { connectSandbox } from "@/lib/runtime/sandbox/connect-sandbox";
import { twoZoneTest, staff } from "@/testing/fixtures";
import { addCertificate } from "./add-certificate";
import { testConnection } from "./check-connection";
import { addConnection, addZone, editConnection, newConnectionInput } from "./edit-connection";
import { listConnections } from "./list-connections";
import { openCredentials } from "./require-connection";
import { stageKey, stagingInput, switchToStagedKey } from "./rotate-key";

const file = (path: string) => readFileSync(path).toString("base64");
const keyValues = { environment: "ote", company: "Kōtuku Names Ltd." };

twoZoneTest(
  "a live connection goes from a certificate request to a registration",
  async ({ portal, sandbox, desk, clock, logged }) => {
    await portal.db.zone.deleteMany();
    await portal.db.connection.deleteMany();
    await portal.db.installation.updateMany({ data: { mode: "live" } });
    const { port, certificate, accounts } = sandbox.connections.epp;
    const { id: user, password } = accounts.registrar;
    const good = {
      host: "127.0.0.1",
      port: String(port),
      user,
      password,
      registrarId: user,
      certificate: file(certificate),
    };
    const add = (values: object, rest = {}) =>
      addConnection(
        portal,
        staff,
        newConnectionInput.parse({
          protocol: "epp",
          zone: ".NZ",
          requestsPerSecond: 999,
          values: { ...good, ...values },
          keyValues,
          ...rest,
        }),
      );
    const view = async () => (await listConnections(portal))[0]!;
    const warnings = async () =>
      (await connectionAttention(portal)).filter(({ id }) => id.startsWith("ourKey")).map(({ title }) => title);

    for (const [name, value] of Object.entries({
      host: "https://epp.example",
      port: "0",
      user: "a b",
      password: "short",
      certificate: btoa("no"),
    })) {
      await expect(add({ [name]: value })).rejects.toMatchObject({ field: `values.${name}` });
    }
    await expect(add({}, { keyValues: { ...keyValues, company: "k".repeat(60) } })).rejects.toThrow(
      "Shorten this by 8",
    );
    const mismatched = {
      keyFile: file(accounts.registrar.clientKey),
      keyValues: { certificate: file(accounts.rival.clientCertificate) },
    };
    await expect(add({}, { source: "upload", ...mismatched })).rejects.toThrow("issued for another key");

    const { id: connectionId } = await add({});
    const { fingerprint, publicHalf: request, ...facts } = (await view()).ourKey;
    expect(facts).toMatchObject({ status: "requested", algorithm: "RSA 4096", userId: "ote.900.KotukuNamesLtd.epp" });
    expect(await warnings()).toEqual(["Our certificate for 127.0.0.1 has not been issued yet"]);
    expect(await testConnection(portal, staff, { connectionId })).toMatchObject({ fault: { id: "NO_CERTIFICATE" } });
    const certify = (certificate: string) => addCertificate(portal, staff, { connectionId, fingerprint, certificate });
    await expect(certify(btoa(request))).rejects.toThrow("This is the request");
    await expect(certify(file(accounts.registrar.clientCertificate))).rejects.toThrow("issued for another key");
    const issued = new X509Certificate(
      (await sandbox.control("POST", "/registry/issue-certificate", { request })).certificate,
    );
    await certify(issued.raw.toString("base64"));
    expect(await warnings()).toEqual([]);

    async function diagnosis(values: object) {
      const { revision } = await view();
      await editConnection(portal, staff, {
        connectionId,
        revision,
        requestsPerSecond: 999,
        values: { ...good, ...values },
      });
      const found = await testConnection(portal, staff, { connectionId });
      return found.ok ? "working" : `${found.fault.message} ${found.fault.advice}`;
    }
    expect(await diagnosis({ certificate: "", dropCertificate: true })).toContain("CA file");
    expect(await diagnosis({ password: "not the password" })).toContain("password");
    expect(await diagnosis({})).toBe("working");
    await expect(addZone(portal, staff, { connectionId, zone: "kiwi" })).rejects.toThrow("publishes none");
    await addZone(portal, staff, { connectionId, zone: "example" });

    // A wrong id shows only at the first write, which waits for it to be corrected.
    expect(await diagnosis({ registrarId: "933" })).toBe("working");
    const registration = await desk.register("kea.nz");
    expect(registration.state).not.toBe("done");
    expect(await diagnosis({ password: "" })).toBe("working");
    await desk.work();
    await desk.work();
    expect((await desk.operation(registration)).state).toBe("done");
    await expect(diagnosis({ registrarId: "933" })).rejects.toThrow("belong to registrar 900, not 933");
    expect(await listConnections(portal)).toMatchObject([{ zones: ["nz", "example"] }]);

    const { sealedCredentials, settings } = await portal.db.connection.findFirstOrThrow();
    const { clientKey } = openCredentials(portal, sealedCredentials) as { clientKey: string };
    const shown = JSON.stringify([await view(), settings, logged, await portal.db.auditEntry.findMany()]);
    for (const secret of [password, clientKey.split("\n")[30]!]) expect(shown).not.toContain(secret);

    clock.now = new Date(Date.parse(issued.validTo) - 44 * 86_400_000);
    expect(await warnings()).toEqual([expect.stringContaining("Our certificate for 127.0.0.1 expires on")]);
    clock.pass(45 * 86_400);
    expect(await warnings()).toEqual([expect.stringContaining("expired on")]);
  },
);

twoZoneTest(
  "a staged certificate is used only once it has been issued, and outlasts a restart",
  async ({ portal, desk }) => {
    const { id: connectionId } = (await listConnections(portal))[0]!;
    const staged = {
      connectionId,
      ...(await stageKey(portal, staff, stagingInput.parse({ connectionId, keyValues }))),
    };
    expect(await switchToStagedKey(portal, staff, staged)).toMatchObject({ fault: { id: "NO_CERTIFICATE" } });
    await addStagedKeyAtSandbox(portal, staff, staged);
    expect(await switchToStagedKey(portal, staff, staged)).toMatchObject({ ok: true });
    await connectSandbox(portal, ["nz", "example"]);
    expect(await listConnections(portal)).toMatchObject([
      { ourKey: { fingerprint: staged.fingerprint }, stagedKey: null },
    ]);
    expect((await desk.register("kea.example")).state).toBe("done");
  },
);
