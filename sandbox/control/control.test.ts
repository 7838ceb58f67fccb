import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { NoAnswerError } from "@/lib/registry/protocols/srs";
import { controlOf } from "@/testing/sandbox";
import { START, test } from "@/testing/sandbox-registrar";

const registrant = { name: "Mere Example", email: "mere@example.com" };

test("the controls need the token, and explain bad input", async ({ sandbox }) => {
  const { connections, control } = sandbox;
  expect(JSON.parse(readFileSync(`${sandbox.folder}/connections.json`, "utf8"))).toEqual(connections);
  const stranger = controlOf({ ...connections, control: { ...connections.control, token: "wrong" } });
  await expect(stranger("GET", "/rival/domains")).rejects.toMatchObject({ status: 401 });
  await expect(control("GET", "/nothing")).rejects.toMatchObject({ status: 404 });
  await expect(control("POST", "/calendar", { offsetDays: 1.5 })).rejects.toThrow(/^offsetDays: /);
  await expect(control("PUT", "/faults", { loseRepy: true })).rejects.toThrow("loseRepy");
  await expect(control("POST", "/rival/take", { name: "kea.nz" })).rejects.toThrow("kea.nz is not registered.");
  await expect(control("POST", "/rival/take", { name: "k\0.nz" })).rejects.toThrow("control character");
  await expect(control("POST", "/rival/domains", { name: "kea.com", termMonths: 1, registrant })).rejects.toMatchObject(
    {
      status: 409,
      message: "The name is not in a zone of this registry (kea.com).",
    },
  );
});

test("the calendar goes back only until a domain has been held", async ({ us, sandbox: { control } }) => {
  await control("POST", "/calendar", { offsetDays: -365 });
  const { offsetDays, now } = await control("GET", "/state");
  expect([offsetDays, Date.parse(now)]).toEqual([-365, START.getTime() - 365 * 86_400_000]);
  expect((await us.create("kea.nz")).RegisteredDate?.Year).toBe("2026");
  await us.update("kea.nz", { Cancel: true });
  await expect(control("POST", "/calendar", { offsetDays: -366 })).rejects.toThrow("cannot go back");
});

test.for([
  ["loseRequest", "Available"],
  ["loseReply", "Active"],
  ["badSignature", "Active"],
])("%s spoils writes but not look-ups, and leaves the name %s", async ([fault, status], { us, sandbox }) => {
  await sandbox.control("PUT", "/faults", { [fault]: true });
  await expect(us.create("kea.nz")).rejects.toThrow(NoAnswerError);
  expect((await us.whois("kea.nz")).Status).toBe(status);
  await expect(us.send("AckMessage", { OriginatingRegistrarId: "1", TransId: "x" })).rejects.toThrow("DOES_NOT_EXIST");
  await expect(us.create("tui.nz")).rejects.toThrow(NoAnswerError);

  await sandbox.control("PUT", "/faults", { [fault]: true, once: true });
  await us.whois("moa.nz");
  await expect(us.create("moa.nz")).rejects.toThrow(NoAnswerError);
  expect((await sandbox.control("GET", "/state")).faults[fault]).toBe(false);
  expect((await us.create("weka.nz")).Status).toBe("Active");
});

test("a delayed reply is committed, and held until the fault is cleared or its time is up", async ({
  us,
  rival,
  sandbox,
}) => {
  const held = async () => (await sandbox.control("GET", "/state")).heldReplies;
  await sandbox.control("PUT", "/faults", { delayReply: true });
  const creating = us.create("kea.nz");
  await expect.poll(held).toBe(1);
  expect((await us.whois("kea.nz")).Status).toBe("Active");

  const abandoned = expect(rival.create("moa.nz")).rejects.toThrow(NoAnswerError);
  await expect.poll(held).toBe(2);
  rival.client.close();
  await abandoned;
  await expect.poll(held).toBe(1);

  await sandbox.control("PUT", "/faults", {});
  expect((await creating).Status).toBe("Active");
  await sandbox.control("PUT", "/faults", { delayReply: true, delaySeconds: 0.01 });
  expect((await us.create("tui.nz")).Status).toBe("Active");
});

test("read-only refuses writes without using up their ids, and down refuses everything", async ({ us, sandbox }) => {
  await sandbox.control("PUT", "/faults", { readOnly: true });
  await expect(us.create("kea.nz", { ActionId: "a1" })).rejects.toThrow("SYSTEM_READONLY");
  expect((await us.whois("kea.nz")).Status).toBe("Available");
  await sandbox.control("PUT", "/faults", { down: true });
  await expect(us.whois("kea.nz")).rejects.toMatchObject({
    name: "DocumentError",
    error: { ErrorId: "SYSTEM_OFFLINE" },
  });
  await sandbox.control("PUT", "/faults", {});
  expect((await us.create("kea.nz", { ActionId: "a1" })).Status).toBe("Active");
});

test("each registrar may average 15 requests a second", async ({ us, rival, sandbox, clock }) => {
  await sandbox.control("PUT", "/rate-limit", { enabled: true });
  for (let sent = 0; sent < 75; sent++) await us.whois("kea.nz");
  await expect(us.create("kea.nz")).rejects.toMatchObject({ error: { ErrorId: "CONSENT_ERROR" } });
  expect((await rival.whois("kea.nz")).Status).toBe("Available");
  clock.now = new Date(START.getTime() + 5000);
  expect((await us.create("kea.nz")).Status).toBe("Active");
});

test("the rival's UDAIs are stable while valid, and replaced when not", async ({ us, rival, sandbox }) => {
  const list = () => sandbox.control("GET", "/rival/domains");
  const own = await rival.create("kea.nz");
  const added = await sandbox.control("POST", "/rival/domains", { name: "Kōwhai.nz", termMonths: 12, registrant });
  expect(added).toMatchObject({ name: "xn--kwhai-g9a.nz", unicodeName: "kōwhai.nz", status: "Active", registrant });
  expect(await list()).toEqual([expect.objectContaining({ name: "kea.nz", udai: own.UDAI }), added]);

  await sandbox.advance(31);
  const renewed = await list();
  expect(renewed[1].udai).not.toBe(added.udai);
  expect(await list()).toEqual(renewed);
  const domain = await us.update(added.name, { UDAI: renewed[1].udai });
  expect(domain.RegistrantRef).toMatch(/^HD-/);
  expect(domain.NameServers?.Server).toHaveLength(2);
  expect(await list()).toHaveLength(1);
});

test("the rival's older and cancelled domains can be transferred at once", async ({ us, sandbox }) => {
  const cases = [
    [{ name: "kea.nz", ageDays: 100 }, "Active"],
    [{ name: "tui.nz", cancelled: true }, "PendingRelease"],
  ];
  for (const [fields, Status] of cases) {
    const added = await sandbox.control("POST", "/rival/domains", { termMonths: 12, registrant, ...fields });
    expect(await us.update(added.name, { UDAI: added.udai })).toMatchObject({ RegistrarId: "90", Status });
  }
});

test("the registry's changes and the rival's taking each send a message", async ({ us, sandbox }) => {
  const { control } = sandbox;
  const name = "kea.nz";
  await us.create(name);
  await expect(control("POST", "/rival/take", { name })).rejects.toThrow("registration grace period");
  await sandbox.advance(5);
  await control("POST", "/registry/new-udai", { name });
  await control("POST", "/registry/lock", { name, locked: true });
  await expect(control("POST", "/rival/take", { name })).rejects.toThrow("locked");
  expect(await us.isValid(name, (await us.news())[0].Domain![0].UDAI)).toBe(true);
  await control("POST", "/registry/lock", { name, locked: false });
  await control("POST", "/rival/take", { name });

  const news = await us.news();
  expect(
    news.map(({ Action, OrigRegistrarId, Domain }) => [Action, OrigRegistrarId, !!Domain?.[0].LockedDate]),
  ).toEqual([
    ["DomainUpdate", "1", false],
    ["DomainUpdate", "1", true],
    ["DomainUpdate", "1", false],
    ["DomainTransfer", "91", false],
  ]);
  expect(await us.names({})).toEqual([]);
});
