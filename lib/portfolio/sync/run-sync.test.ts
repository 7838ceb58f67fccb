import { expect } from "vitest";
import { syncAll } from "@/cli/sync";
import { finishJob, runJob, stopJob } from "@/lib/platform/jobs/run-job";
import { addHandle, handleInput } from "@/lib/portfolio/handles/add-handle";
import { setCalendar } from "@/lib/runtime/sandbox/calendar";
import { customerDetails, onEachProtocol, srsTest, staff, test } from "@/testing/fixtures";
import { workJobs } from "@/testing/jobs";
import { nameServers } from "@/testing/registry-counter";
import { beginSync, sync } from "@/testing/registry-queue";
import { person } from "@/testing/sandbox-registrar";
import { acceptAllProposals, acceptProposal } from "./accept-proposals";
import { listProposals } from "./propose-customers";
import { syncKind } from "./run-sync";
import { startNightlySyncs } from "./start-sync";

const numbered = (count: number) => Array.from({ length: count }, (_, at) => `d${String(at).padStart(4, "0")}.nz`);

srsTest(
  "a first sync reaches all of 1,001 names, through a crash and rows that move",
  async ({ portal, us }) => {
    const names = [...numbered(1_000), "zzz.nz"];
    await us.registerAll([...names, ...numbered(30).map((name) => `a${name}`)]);
    const { jobId, connectionId } = await beginSync(portal);
    const registry = await portal.registries.get(connectionId);
    const { listDomains } = registry;
    registry.listDomains = (offset, limit) =>
      offset > 250 ? Promise.reject(new Error("Power cut")) : listDomains(offset, limit);
    await expect(runJob(portal, syncKind, jobId)).rejects.toThrow("Power cut");
    registry.listDomains = listDomains;
    expect(await portal.db.syncRun.findFirst({ include: { job: true } })).toMatchObject({
      phase: "domains",
      offset: 285,
      job: { state: "running", stage: "Checking domains", done: 290, total: 1_031 },
    });

    // Thirty rows that have been read go, so thirty that have not move up behind the cursor.
    expect((await us.srs.send("DomainUpdate", { DomainNameFilter: ["ad*.nz"], Cancel: true })).Domain).toHaveLength(30);
    await workJobs(portal, syncKind);
    expect(await portal.db.syncRun.findMany({ include: { job: true } })).toMatchObject([
      { job: { state: "done" }, rewinds: 1, domains: 1_031, differences: 1_031 },
    ]);
    const held = await portal.db.domain.findMany({
      where: { name: { not: { startsWith: "ad" } } },
      select: { name: true },
    });
    expect(held.map(({ name }) => name).sort()).toEqual(names);
    expect(await portal.db.syncSighting.count()).toBe(0);
  },
  300_000,
);

srsTest(
  "a first sync keeps each choice at expiry and proposes customers, and a second changes nothing",
  async ({ portal, desk, us }) => {
    await startNightlySyncs(portal);
    expect(await portal.db.syncRun.count()).toBe(0);
    const ours = await desk.customer({ name: "Weka Works", email: "weka@example.com", reference: "R7" });
    const other = { ...person, Name: "Kākā Ltd", Email: "kaka@example.com" };
    await us.srs.send("HandleCreate", { HandleId: "tane", ...person });
    await us.srs.create("a.nz", { RegistrantRef: "00042", RegistrantContact: { HandleId: "tane" } });
    await us.srs.create("b.nz", { RegistrantRef: "00042", RegistrantContact: other });
    for (const name of ["c.nz", "d.nz"]) await us.srs.create(name, { RegistrantContact: other });
    await us.srs.create("e.nz", { RegistrantRef: "R7" });
    await us.srs.create("f.nz", { RegistrantContact: { ...person, Name: "WEKA WORKS", Email: "Weka@example.com" } });
    await us.srs.update("a.nz", { Term: 0 });
    await us.srs.update("b.nz", { Term: 24 });

    expect((await sync(portal, { reportOnly: true })).differences).toBe(7);
    expect(await portal.db.domain.count()).toBe(0);
    expect(await sync(portal)).toMatchObject({ domains: 6, handles: 1, differences: 7 });
    const all = () => portal.db.domain.findMany({ orderBy: { name: "asc" } });
    const first = await all();
    expect(first.slice(0, 3)).toMatchObject([
      { atExpiry: "cancel" },
      { atExpiry: "renew", renewalTermMonths: 24 },
      { atExpiry: "renew", renewalTermMonths: 1 },
    ]);
    expect((await sync(portal)).found).toEqual([]);
    expect(await all()).toEqual(first);
    expect([await portal.db.operation.count(), await portal.db.charge.count()]).toEqual([0, 0]);

    const { rows } = await listProposals(portal, undefined);
    expect(rows.map(({ names }) => names.join()).sort()).toEqual(["a.nz,b.nz", "c.nz,d.nz", "e.nz", "f.nz"]);
    const keyOf = (name: string) => rows.find(({ names }) => names.includes(name))!.key;
    await Promise.all([1, 2].map(() => acceptProposal(portal, staff, { key: keyOf("a.nz"), asNew: false })));
    expect(await acceptAllProposals(portal, staff)).toEqual({ customers: 1, domains: 3, left: 1 });
    await acceptProposal(portal, staff, { key: keyOf("e.nz"), asNew: true });
    const customers = await portal.db.domain.findMany({ orderBy: { name: "asc" }, select: { customer: true } });
    expect(customers.map(({ customer }) => customer)).toMatchObject([
      ...Array(2).fill({ reference: "00042", name: person.Name, address: { postcode: "0110" } }),
      ...Array(2).fill({ name: "Kākā Ltd" }),
      { name: person.Name, reference: expect.stringMatching(/^C\d{8}$/) },
      { id: ours.id },
    ]);
    expect(await portal.db.customer.count()).toBe(4);
    expect(await portal.db.handle.findFirst()).toMatchObject({ customerId: customers[0]!.customer!.id });
  },
);

onEachProtocol((test, protocol) => {
  test("with no message, a report lists each difference, and the nightly sync mends them", async ({
    portal,
    desk,
    sandbox,
    us,
  }) => {
    const keepsTerm = protocol === "srs";
    for (const name of ["pukeko.nz", "freed.nz", "retaken.nz", "kea.nz", "same.nz"]) await desk.register(name);
    await desk.work();
    await addHandle(
      portal,
      staff,
      handleInput.parse({ key: "spare", handleId: "spare", contact: customerDetails, privacy: false }),
    );
    await sync(portal);
    await us.deleteHandle("spare");
    for (const name of ["freed.nz", "retaken.nz"]) await us.cancel(name);
    await setCalendar(portal, 10);
    await sandbox.control("POST", "/rival/take", { name: "pukeko.nz" });
    await sandbox.control("POST", "/rival/domains", {
      name: "retaken.nz",
      termMonths: 12,
      registrant: { name: "A", email: "a@example.com" },
    });
    await us.update("kea.nz", { nameServers, ...(keepsTerm && { renewalTermMonths: 0 }) });
    const before = await portal.db.domain.findMany({ orderBy: { name: "asc" } });

    const report = await sync(portal, { reportOnly: true });
    expect(report.found).toEqual([
      "freed.nz released",
      "kea.nz changed",
      "pukeko.nz transferredOut",
      "retaken.nz released",
      "spare deleted",
    ]);
    expect(report.rows.find(({ name }) => name === "kea.nz")!.changes).toEqual([
      ...(keepsTerm ? [{ field: "Registry’s next step", before: "Renew for 1 year", after: "Cancel" }] : []),
      { field: "Name servers", before: "None", after: expect.stringMatching(/^ns1.example.net,?\sns2.example.net$/) },
    ]);
    expect(await portal.db.domain.findMany({ orderBy: { name: "asc" } })).toEqual(before);

    const printed: string[] = [];
    const out = { log: (line: string) => printed.push(line), error: (line: string) => printed.push(line) };
    expect(await syncAll(portal, { reportOnly: true, json: true }, out)).toBe(1);
    expect(JSON.parse(printed.join()).results[0].differences).toHaveLength(5);

    await startNightlySyncs(portal);
    await workJobs(portal, syncKind);
    await desk.work();
    expect(await desk.domain("pukeko.nz")).toMatchObject({
      status: "transferredOut",
      customerId: before[0]!.customerId,
    });
    expect(await desk.charges("pukeko.nz")).toHaveLength(1);
    expect(await desk.domain("kea.nz")).toMatchObject({ atExpiry: "renew", renewalTermMonths: 12 });
    expect((await us.details("kea.nz")).renewalTermMonths).toBe(keepsTerm ? 12 : undefined);
    expect(await syncAll(portal, { reportOnly: true }, out)).toBe(0);

    await sandbox.control("PUT", "/faults", { down: true });
    expect(await syncAll(portal, {}, out)).toBe(3);
    const held = await portal.db.job.findFirstOrThrow({ where: { state: "running", failure: { not: null } } });
    await expect(beginSync(portal, true)).rejects.toThrow("Another sync is running");
    await stopJob(portal, syncKind, staff, held.id);
    expect(await finishJob(portal, syncKind, held.id)).toMatchObject({ state: "stopped" });
    expect(await portal.db.domain.count({ where: { status: "active" } })).toBe(2);
  });
});

srsTest(
  "a sync gives way to newer writes and open ones, and does not believe an empty sweep",
  async ({ portal, desk, sandbox, clock }) => {
    for (const name of ["kea.nz", "tui.nz"]) await desk.register(name);
    await desk.work();
    const registry = await portal.registries.get((await desk.domain("kea.nz")).connectionId);
    const { listDomains } = registry;
    registry.listDomains = async (...page) => {
      registry.listDomains = listDomains;
      const stale = await listDomains(...page);
      clock.pass(1);
      await desk.renew("kea.nz");
      await desk.work();
      return stale;
    };
    expect((await sync(portal)).found).toEqual([]);
    expect((await desk.domain("kea.nz")).expiresAt.getUTCFullYear()).toBe(2029);

    registry.listDomains = () => listDomains(1_000, 100);
    expect(await sync(portal)).toMatchObject({ found: [], domains: 2 });

    registry.listDomains = listDomains;
    await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
    expect((await desk.renew("tui.nz")).state).toBe("unknown");
    expect((await sync(portal)).found).toEqual([]);
  },
);

test("a sync from a list proposes customers, and gives way to newer writes and open ones", async ({
  portal,
  desk,
  sandbox,
  clock,
  us,
}) => {
  await us.registerAll(["kea.nz", "tui.nz"]);
  await us.register("weka.nz", { registrant: { name: "WEKA WORKS", email: "Weka@example.com" } });
  const known = await desk.customer({ name: "Weka Works", email: "weka@example.com" });
  const { id: connectionId } = await portal.db.connection.findFirstOrThrow();
  await sync(portal, { listed: ["kea.nz", "tui.nz", "weka.nz"] });
  expect((await listProposals(portal, undefined)).rows.map(({ names }) => names.join()).sort()).toEqual([
    "kea.nz,tui.nz",
    "weka.nz",
  ]);
  expect(await acceptAllProposals(portal, staff)).toEqual({ customers: 1, domains: 3, left: 0 });
  expect((await desk.domain("weka.nz")).customerId).toBe(known.id);

  const registry = await portal.registries.get(connectionId);
  const { readDomains } = registry;
  registry.readDomains = async (names) => {
    registry.readDomains = readDomains;
    const stale = await readDomains(names);
    clock.pass(1);
    await desk.renew("kea.nz");
    return stale;
  };
  expect((await sync(portal)).found).toEqual([]);
  expect((await desk.domain("kea.nz")).expiresAt.getUTCFullYear()).toBe(2029);

  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  expect((await desk.renew("tui.nz")).state).toBe("unknown");
  expect((await sync(portal)).found).toEqual([]);
});
