import { expect } from "vitest";
import { toTimestamp } from "@/lib/registry/protocols/srs";
import { person, START, test } from "@/testing/sandbox-registrar";

const tane = { HandleId: "tane", ...person };
const byHandle = { RegistrantContact: { HandleId: "tane" } };

test("a handle belongs to one registrar, and has a well-formed id", async ({ us, rival }) => {
  expect((await us.send("HandleCreate", tane)).Handle).toMatchObject([{ ...tane, RegistrarId: "90" }]);
  await expect(us.send("HandleCreate", tane)).rejects.toThrow("HANDLE_ALREADY_EXISTS | tane");
  for (const HandleId of ["ab", "a".repeat(17), "a*c", "nzrs_auto_9"]) {
    await expect(us.send("HandleCreate", { ...person, HandleId })).rejects.toThrow(`${HandleId} | HandleId`);
  }
  await expect(rival.create("kea.nz", byHandle)).rejects.toThrow("HANDLE_DOES_NOT_EXIST");
  await expect(rival.send("HandleUpdate", tane)).rejects.toThrow("HANDLE_DOES_NOT_EXIST");
  expect((await rival.send("HandleDetailsQry")).Handle).toEqual([]);
  expect((await rival.send("HandleCreate", tane)).Rows).toBe(1);
});

test("an update needs Name and Email, drops privacy unless told, and reaches the domains", async ({ us }) => {
  await us.send("HandleCreate", { ...tane, Privacy: true });
  await us.create("kea.nz", byHandle);
  await expect(us.send("HandleUpdate", { HandleId: "tane", Name: "T" })).rejects.toThrow("MANDATORY_FIELD | Email");

  const { Handle } = await us.send("HandleUpdate", { HandleId: "tane", Name: person.Name, Email: "new@example.com" });
  expect(Handle[0].ChangedDomains?.Domain).toEqual([{ DomainName: "kea.nz" }]);
  expect((await us.details("kea.nz")).RegistrantContact).toEqual({ ...tane, Email: "new@example.com" });
});

test("renaming a registrant's handle issues UDAIs, and a locked domain waits", async ({ us, registry }) => {
  await us.send("HandleCreate", tane);
  for (const name of ["kea.nz", "tui.nz"]) await us.create(name, byHandle);
  await registry.update("tui.nz", { Lock: true });
  await us.send("ResetMsgQ");

  await us.send("HandleUpdate", { ...tane, Name: "Mere Example", ActionId: "rename" });
  const queue = await us.send("GetMessages", { QueueMode: true, TypeFilter: [{ Type: "server-generated-data" }] });
  const messages = queue.Message.map(({ Response }) => Response);
  expect(messages).toMatchObject([{ TransId: "rename (Auto-generated)", Domain: [{ DomainName: "kea.nz" }] }]);
  expect(await us.isValid("kea.nz", messages[0].Domain![0].UDAI)).toBe(true);

  expect((await us.details("tui.nz")).RegistrantContact?.Name).toBe(person.Name);
  expect((await registry.update("tui.nz", { Lock: false })).RegistrantContact?.Name).toBe("Mere Example");
});

test("a handle is deleted only when nothing uses it", async ({ us }) => {
  const remove = () => us.send("HandleUpdate", { HandleId: "tane", Delete: true });
  await us.send("HandleCreate", tane);
  await us.create("kea.nz", byHandle);
  await expect(remove()).rejects.toThrow("HANDLE_IN_USE");
  await us.update("kea.nz", { RegistrantContact: person });
  await us.send("RegistrarUpdate", { DefaultTechnicalContact: { HandleId: "tane" } });
  await expect(remove()).rejects.toThrow("HANDLE_IN_USE");
  await us.send("HandleUpdate", { ...tane, Name: "Hostmaster" });
  expect((await us.details("kea.nz")).TechnicalContact?.Name).toBe("Hostmaster");

  await us.send("RegistrarUpdate", { DefaultTechnicalContact: person });
  expect((await remove()).Handle).toEqual([]);
  await expect(remove()).rejects.toThrow("HANDLE_DOES_NOT_EXIST");
});

test("handles are found by id, by details and by date", async ({ us, sandbox }) => {
  await us.send("HandleCreate", tane);
  await us.send("HandleCreate", { ...person, HandleId: "mere", Name: "Mere" });
  await sandbox.advance(2);
  await us.send("HandleUpdate", { ...tane, Name: "Tāne" });
  const between = toTimestamp(new Date(START.getTime() + 86_400_000));

  const cases = [
    [{}, ["Mere", "Tāne"]],
    [{ HandleIdFilter: ["none", "T*"] }, ["Tāne"]],
    [{ ContactFilter: { Name: "m?re", PostalAddressFilter: { City: "Whang*" } } }, ["Mere"]],
    [{ ChangedInDateRange: { From: between } }, ["Tāne"]],
    [{ SearchDateRange: { To: between } }, ["Mere", "Tāne Whārangi"]],
    [{ SkipResults: 1 }, ["Tāne"]],
  ];
  for (const [filter, names] of cases) {
    expect((await us.send("HandleDetailsQry", filter)).Handle.map(({ Name }) => Name)).toEqual(names);
  }
  expect((await us.send("HandleDetailsQry", { CountResults: true })).Count).toBe(2);
});
