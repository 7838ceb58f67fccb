import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { checkConnections } from "@/lib/portfolio/connections/check-connection";
import { typedContact } from "@/lib/registry/contacts/typed-contact";
import { never, srsTest, staff } from "@/testing/fixtures";
import { listAccounts } from "./list-accounts";
import {
  changeRegistrarContact,
  changeRegistrarUrl,
  registrarContactInput,
  registrarUrlInput,
} from "./update-registrar";

srsTest("our details change once through the journal, leaving the rest alone", async ({ portal, desk, sandbox }) => {
  await desk.register("kea.nz");
  await checkConnections(portal, never);
  const { connectionId, held } = (await listAccounts(portal))[0]!;
  const client = sandbox.clients.registrar;
  const atRegistry = async () => {
    const reply = await client.send({ Action: "RegistrarDetailsQry" });
    return reply.ok ? reply.response.Registrar[0] : undefined;
  };
  const was = typedContact(held!.registrar.contacts.technical);
  const change = (anyway: boolean) =>
    changeRegistrarContact(
      portal,
      staff,
      registrarContactInput.parse({
        key: randomUUID(),
        connectionId,
        role: "technical",
        was,
        contact: { ...was, name: "Tūī & <Co>" },
        anyway,
      }),
    );
  await client.send({
    Action: "RegistrarUpdate",
    ActionId: "other-tool",
    DefaultTechnicalContact: { Email: "noc@example.nz" },
  });
  await expect(change(false)).rejects.toMatchObject({
    field: "anyway",
    message: expect.stringContaining("noc@example.nz"),
  });

  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  const operation = await change(true);
  await desk.work();
  expect(await desk.operation(operation)).toMatchObject({ state: "done" });
  expect(await atRegistry()).toMatchObject({
    DefaultTechnicalContact: { Name: "Tūī & <Co>", Email: "noc@example.nz" },
    RegistrarPublicContact: { Name: "Sandbox Registrar" },
  });
  const entries = await portal.db.auditEntry.findMany({ where: { subject: "registrar" } });
  expect(entries).toMatchObject([{ changes: [{ field: "Name", before: "Sandbox Registrar", after: "Tūī & <Co>" }] }]);
  const domain = (await (await portal.registries.get(connectionId)).readDomains(["kea.nz"])).get("kea.nz");
  expect((await desk.domain("kea.nz")).contacts).toEqual(domain!.contacts);

  const setUrl = (url: string) =>
    changeRegistrarUrl(portal, staff, registrarUrlInput.parse({ key: randomUUID(), connectionId, url }));
  expect(() => setUrl("javascript://a.b/c")).toThrow("web address");
  await sandbox.control("PUT", "/faults", { down: true });
  expect((await setUrl("tui.example.nz")).open).toBe(true);
  await expect(setUrl("other.example.nz")).rejects.toThrow("still on its way");
  await sandbox.control("PUT", "/faults", {});
  await desk.work();
  await desk.work();
  expect((await atRegistry())?.URL).toBe("https://tui.example.nz");
  await setUrl("");
  expect((await atRegistry())?.URL).toBeUndefined();
});
