import { expect } from "vitest";
import { readEvidence } from "@/lib/registry/operations/evidence";
import type { Write } from "@/lib/registry/writes";
import { openCorpus } from "@/testing/corpus";
import { schemaFaults } from "@/testing/epp-schemas";
import { twoZoneTest as test } from "@/testing/fixtures";
import { Counter, nameServers } from "@/testing/registry-counter";
import { needs } from "@/testing/tools";

const commandsIn = (logged: string[]) =>
  logged.filter((line) => line.includes('"EPP command"')).map((line) => JSON.parse(line));

const loseOne = { loseReply: true, once: true };

test("a write of several commands resumes at the step where it stopped", async ({
  portal,
  sandbox,
  logged,
  skip,
  task,
}) => {
  needs({ skip }, "xmllint");
  const corpus = openCorpus({ skip, task });
  const counter = await Counter.open(portal, "example");
  const inside = [1, 2].map((n) => ({
    host: `ns${n}.own-hosts.example`,
    addresses: [`203.0.113.${n}`, `2001:db8::${n}`],
  }));
  const handleId = await counter.newHandle();
  const sent = (type: string) => commandsIn(logged).filter((command) => command.type === type).length;

  /** Each command's reply is lost in turn, so the write takes one try for each. */
  async function limp(write: Write) {
    const pending = counter.pending(write);
    for (let tries = 1; tries < 10; tries++) {
      await sandbox.control("PUT", "/faults", loseOne);
      expect(await counter.send(pending)).toMatchObject({ state: "unknown" });
      const finding = await counter.enquire(pending);
      if (finding.state === "done") return tries;
      expect(finding).toEqual({ state: "noRecord", begun: true });
    }
  }

  const own = "own-hosts.example";
  expect(await limp({ ...counter.registration(own, handleId), nameServers: inside })).toBe(4);
  expect(["domain:create", "host:create", "domain:update"].map(sent)).toEqual([1, 2, 1]);
  expect(await counter.domain(own)).toMatchObject({ nameServers: inside });

  await counter.do({ type: "updateDomain", name: own, changes: { clientLocks: ["update"] } });
  expect(await counter.try({ type: "updateDomain", name: own, changes: { delegated: false } })).toMatchObject({
    state: "refused",
    fault: { id: "UPDATE_LOCKED" },
  });
  const changes = { delegated: false, clientLocks: ["update" as const] };
  expect(await limp({ type: "updateDomain", name: own, changes })).toBe(2);
  expect(await counter.domain(own)).toMatchObject(changes);

  await counter.do({ type: "updateDomain", name: own, changes: { clientLocks: [], nameServers } });
  await sandbox.advance(counter.policy.graceDays.registration + 1);
  await counter.do({ type: "cancelDomain", name: own });
  const fee = (await counter.registry.readFees([own], { kind: "restoration" })).get(own);
  expect(await limp({ type: "restoreDomain", name: own, fee })).toBe(2);
  expect(await counter.domain(own)).toMatchObject({ status: "active" });

  expect(
    schemaFaults(
      corpus,
      commandsIn(logged).map(({ xml }) => xml),
    ),
  ).toEqual([]);
});

test("a write of several commands is finished, though a late copy makes the step that it was about to", async ({
  portal,
  sandbox,
  clock,
}) => {
  const counter = await Counter.open(portal, "example");
  /** The second try at a write, whose first command arrives just after the first try's copy of it. */
  async function overtaken(write: Write) {
    let late: Promise<{ ok: boolean }> | undefined;
    const [outcome] = await counter.registry.send([{ ...counter.pending(write), sentAt: clock.now }], () => ({
      sending: async ({ text }) => void (await (late ??= sandbox.epp.registrar.sendXml(text))),
      received: () => Promise.resolve(),
    }));
    expect((await late)?.ok).toBe(true);
    return outcome;
  }

  const name = "late.example";
  const glued = (last: number) => [1, 2].map((n) => ({ host: `ns${n}.${name}`, addresses: [`203.0.113.${last + n}`] }));
  const registration = { ...counter.registration(name, await counter.newHandle()), nameServers: glued(0) };
  expect(await overtaken(registration)).toMatchObject({ state: "done", result: { domain: { nameServers: glued(0) } } });

  await counter.do({ type: "updateDomain", name, changes: { clientLocks: ["update"] } });
  const changes = { clientLocks: [], nameServers: glued(10) };
  expect(await overtaken({ type: "updateDomain", name, changes })).toMatchObject({ state: "done" });
  expect(await counter.domain(name)).toMatchObject(changes);

  await sandbox.advance(counter.policy.graceDays.registration + 1);
  await counter.do({ type: "cancelDomain", name });
  const fee = (await counter.registry.readFees([name], { kind: "restoration" })).get(name);
  expect(await overtaken({ type: "restoreDomain", name, fee })).toMatchObject({ state: "done" });
  expect(await counter.domain(name)).toMatchObject({ status: "active" });
});

test("a name that is bought stands when its name servers are refused", async ({ portal }) => {
  const counter = await Counter.open(portal, "nz");
  const servers = [
    { host: "ns1.half-made.nz", addresses: ["203.0.113.1"] },
    { host: "ns2.half-made.nz", addresses: [] },
  ];
  const registration = counter.registration("half-made.nz", await counter.newHandle());
  expect(await counter.do({ ...registration, nameServers: servers })).toMatchObject({
    domain: { status: "active", nameServers: [] },
    shortfall: { message: expect.stringContaining("ns2.half-made.nz could not be added") },
  });
});

test("a code that is set twice is the same code, and is never kept in the clear", async ({
  portal,
  sandbox,
  logged,
}) => {
  const counter = await Counter.open(portal, "nz");
  const name = "xn--mori-qsa.co.nz";
  await counter.do(counter.registration(name, await counter.newHandle()));
  const pending = counter.pending({ type: "issueTransferCode", name });
  await sandbox.control("PUT", "/faults", loseOne);
  expect(await counter.send(pending)).toMatchObject({ state: "unknown" });
  const lost = counter.evidence.at(-1);
  const outcome = await counter.send(pending);
  const code = outcome.state === "done" ? outcome.result.issuedCode! : "";
  expect(code).toMatch(/^[A-Za-z0-9]{16}$/);
  expect(lost).toContain(code);
  expect((await counter.do(pending.write)).issuedCode).not.toBe(code);
  expect(logged.join("")).not.toContain(code);
  expect(logged.join("")).not.toContain(sandbox.connections.epp.accounts.registrar.password);
});

test("a purchase that another write made is not charged for again", async ({ portal, sandbox, desk, clock }) => {
  const first = await desk.register("twice-asked.nz");
  expect((await readEvidence(portal, first.id)).map(({ request }) => request.text).join()).toContain("[hidden]");
  const currentExpiry = (await desk.domain("twice-asked.nz")).expiresAt.toISOString();
  await sandbox.control("PUT", "/faults", { down: true });
  const [one, two] = [await desk.renew("twice-asked.nz"), await desk.renew("twice-asked.nz", { currentExpiry })];
  await sandbox.control("PUT", "/faults", {});
  // As a restore from a backup leaves it: nobody can say that the second never left.
  const inDoubt = { state: "unknown", sentAt: clock.now } as const;
  await portal.db.operation.update({ where: { id: two.id }, data: inDoubt });
  await desk.work();
  await desk.work();
  expect(await desk.operation(one)).toMatchObject({ state: "done" });
  expect(await desk.operation(two)).toMatchObject({ state: "refused", fault: { id: "ALREADY_DONE" } });
  expect((await desk.charges("twice-asked.nz")).map(({ kind }) => kind)).toEqual(["registration", "renewal"]);
});
