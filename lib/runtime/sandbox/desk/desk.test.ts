import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { srsTest, staff } from "@/testing/fixtures";
import { clientOf } from "@/testing/sandbox";
import { TestRegistrar } from "@/testing/sandbox-registrar";
import * as desk from "./act-as-registry";
import { downloadRegistryFile, readRegistryDesk } from "./read-desk";

const acting = (portal) => (useCase, schema, input) =>
  useCase(portal, staff, schema.parse({ key: randomUUID(), ...input }));

srsTest("each thing done at the desk is a signed request, and takes effect", async ({ portal, sandbox }) => {
  const act = acting(portal);
  const us = new TestRegistrar(sandbox.clients.registrar);
  const registry = new TestRegistrar(sandbox.clients.registry);
  const keyFile = (name: string) => readFileSync(`${sandbox.folder}/${name}.asc`, "utf8");
  const add = (change) =>
    act(desk.addRegistrar, desk.newRegistrarInput, {
      ...{ id: "92", name: "Tīrairaka Names", email: "desk@tirairaka.example" },
      // As it comes out of a mail.
      publicKey: `Our key:\r\n${keyFile("rival.public").replace(/^/gm, "  ").replaceAll("\n", "\r\n")}`,
      ...change,
    });
  for (const change of [
    { id: "90" },
    { email: "nobody" },
    { publicKey: "ssh-rsa AAAA" },
    { publicKey: keyFile("rival.private") },
  ]) {
    await expect(add(change)).rejects.toMatchObject({ field: Object.keys(change)[0] });
  }
  await add({});
  const newcomer = new TestRegistrar(await clientOf(sandbox.connections, "rival", { registrarId: 92 }));
  await newcomer.create("xn--kwhai-g9a.nz", {
    DomainNameUnicode: "kōwhai.nz",
    NameServers: { Server: [{ FQDN: "ns.host.test" }] },
  });
  newcomer.client.close();

  const key = randomUUID();
  await act(desk.lockAtRegistry, desk.lockInput, { key, name: " Kōwhai.nz ", change: "lock" });
  expect((await us.whois("xn--kwhai-g9a.nz")).LockedDate).toBeDefined();
  expect((await registry.send("ActionDetailsQry", { ActionId: key })).RawRequest?.Signature).toContain("PGP SIGNATURE");
  await expect(act(desk.lockAtRegistry, desk.lockInput, { name: "none.nz", change: "lock" })).rejects.toMatchObject({
    field: "name",
  });
  expect(desk.lockInput.safeParse({ key, name: "*.nz", change: "lock" }).success).toBe(false);

  await act(desk.setRegistryPrice, desk.registryPriceInput, { cents: "$2", from: "2027-03-10" });
  await act(desk.setRegistryPrice, desk.registryPriceInput, { cents: "3.00", from: "2027-04-01" });
  const setTerm = (value: string) =>
    act(desk.setRegistryParameter, desk.parameterInput, { name: "Maximum Billing Term", value });
  await expect(setTerm("0")).rejects.toMatchObject({ field: "value", message: expect.stringContaining("1 to 1200") });
  await setTerm("24");
  for (const job of ["BuildDnsZoneFiles", "ReleaseDomains"]) await act(desk.runRegistryJob, desk.jobInput, { job });

  const state = await readRegistryDesk(portal, {});
  expect(state.registrars.map(({ id }) => id)).toEqual(["1", "90", "91", "92"]);
  expect(state.prices.map(({ cents }) => cents)).toEqual([150, 200, 300]);
  expect(state.parameters).toContainEqual({ name: "Maximum Billing Term", value: "24" });
  expect(state.schedules.map(({ job }) => job).sort()).toEqual(["ReleaseDomains", "RenewDomains"]);
  expect(state.runLogs.slice(0, 2).map(({ job }) => job)).toEqual(["ReleaseDomains", "BuildDnsZoneFiles"]);
  expect(await (await downloadRegistryFile(portal, staff, { name: "nz.zone" })).text()).toContain(
    "xn--kwhai-g9a.nz.\tIN\tNS",
  );
  expect(await portal.db.auditEntry.count({ where: { event: "sandbox.registryDesk" } })).toBe(7);
});

srsTest(
  "an adjustment is made once, whatever is lost or sent twice, and never by a live portal",
  async ({ portal, sandbox, clock }) => {
    const input = {
      key: randomUUID(),
      registrarId: "90",
      name: "kea.nz",
      type: "credit",
      months: "2",
      reason: "Outage",
    };
    const adjust = () => acting(portal)(desk.adjustAtRegistry, desk.adjustmentInput, input);
    await sandbox.control("PUT", "/faults", { loseRequest: true, once: true });
    await expect(adjust()).rejects.toThrow("nothing was changed");
    await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
    await adjust();
    clock.pass(5);
    await adjust();
    expect(await new TestRegistrar(sandbox.clients.registrar).charges()).toMatchObject([
      { Type: "Credit", Amount: "-3.00" },
    ]);

    await sandbox.control("PUT", "/faults", { down: true });
    await expect(readRegistryDesk(portal, {})).rejects.toThrow("The registry is offline.");
    await portal.db.installation.deleteMany();
    await expect(adjust()).rejects.toThrow("This portal is live");
  },
);
