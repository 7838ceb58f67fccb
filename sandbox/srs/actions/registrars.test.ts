import { expect } from "vitest";
import { test } from "@/testing/sandbox-registrar";

test("a registrar reads and changes its own contact details, and nothing else", async ({ us, registry }) => {
  await us.create("kea.nz");
  await us.send("RegistrarUpdate", { URL: "https://new.example/", DefaultTechnicalContact: { Name: "Night desk" } });
  expect((await us.whois("kea.nz")).TechnicalContact?.Name).toBe("Night desk");
  expect((await us.send("RegistrarDetailsQry")).Registrar).toMatchObject([{ URL: "https://new.example/" }]);

  const history = (await us.send("RegistrarDetailsQry", { ResultDateRange: {} })).Registrar;
  expect(history.map(({ URL, Roles }) => [URL, Roles])).toEqual([
    ["https://registrar.example/", undefined],
    ["https://new.example/", undefined],
  ]);

  for (const change of [{ Name: "New" }, { AccRef: "1" }, { Roles: {} }, { Allowed2LDs: {} }, { EncryptKeys: {} }]) {
    await expect(us.send("RegistrarUpdate", change)).rejects.toThrow("PERMISSION_DENIED | Registry");
  }
  await expect(us.send("RegistrarDetailsQry", { RegistrarId: "91" })).rejects.toThrow("PERMISSION_DENIED");
  await expect(us.send("RegistrarDetailsQry", { NameFilter: "*" })).rejects.toThrow("NOT_PERMITTED_TO_FILTER");
  expect((await registry.send("RegistrarDetailsQry", { NameFilter: "hara*" })).Registrar).toMatchObject([
    { RegistrarId: "91" },
  ]);
});

test("roles and keys that the registry sets take effect at once", async ({ us, registry }) => {
  await registry.send("RegistrarUpdate", { Roles: { Role: [{ RoleName: "Registrar" }, { RoleName: "Whois" }] } }, "90");
  await expect(us.create("kea.nz")).rejects.toThrow("PERMISSION_DENIED | CreateDomain");
  await expect(us.names({})).rejects.toThrow("PERMISSION_DENIED | Query");

  const setKeys = (EncryptKey: string[]) => registry.send("RegistrarUpdate", { EncryptKeys: { EncryptKey } }, "90");
  await expect(setKeys(["not a key"])).rejects.toThrow("PUBLIC_KEY_INVALID");
  expect((await us.whois("kea.nz")).Status).toBe("Available");
  await setKeys([]);
  await expect(us.whois("kea.nz")).rejects.toMatchObject({ error: { ErrorId: "SIG_INVALID" } });
});
