import { expect } from "vitest";
import { addMonths, DAY_MS } from "@/lib/platform/calendar";
import { newHandleId } from "@/lib/portfolio/handles/create-handle";
import type { Write } from "@/lib/registry/writes";
import type { test as fixtures } from "./fixtures";
import { Counter, nameServers } from "./registry-counter";
import type { TestSandbox } from "./sandbox";

const ds = { keyTag: 12345, algorithm: 13, digestType: 2, digest: "AB".repeat(32) };
const otherServers = ["ns3.example.org", "ns4.example.org"].map((host) => ({ host, addresses: [] }));

const yearsBetween = (from: Date, to: Date) => Math.round((to.getTime() - from.getTime()) / DAY_MS / 365);

function rivalDomain(sandbox: TestSandbox, name: string) {
  const registrant = { name: "Mere Example", email: "mere@example.com" };
  return sandbox.control("POST", "/rival/domains", { name, termMonths: 12, registrant, ageDays: 70 });
}

/** What every adapter must do. It asks of each only what the zone's policy says that its registry can. */
export function registryContract(test: typeof fixtures, zone: string): void {
  test("takes a domain and its handle through their lives", async ({ portal, sandbox }) => {
    const counter = await Counter.open(portal, zone);
    const { registry, policy, contact } = counter;
    const [name, other] = [counter.name("kahikatea"), counter.name("matai-grove")];

    const handleId = await counter.newHandle();
    expect((await counter.handle(handleId))?.contact).toEqual(contact);
    const moved = { ...contact, email: "new@example.com" };
    await counter.do({ type: "updateHandle", handleId, contact: moved });
    expect((await counter.handle(handleId))?.contact).toEqual(moved);

    const { domain } = await counter.do(counter.registration(name, handleId));
    expect(domain).toMatchObject({ name, status: "active", delegated: true, nameServers });
    expect(domain!.contacts.registrant).toMatchObject({ name: contact.name, email: moved.email });
    expect(yearsBetween(domain!.registeredAt, domain!.expiresAt)).toBe(1);
    expect(await counter.domain(name)).toMatchObject({ expiresAt: domain!.expiresAt, nameServers });
    expect(await registry.checkNames([other, name, other])).toMatchObject([
      { name: other, status: "available" },
      { name, status: "active" },
      { name: other, status: "available" },
    ]);
    expect(await registry.whois(name)).toMatchObject({ name, status: "active", expiresAt: domain!.expiresAt });
    expect(await registry.whois(other)).toBeUndefined();
    expect(await counter.try(counter.registration(name, handleId))).toMatchObject({
      state: "refused",
      fault: { cause: "nameTaken" },
    });
    expect(await counter.try(counter.registration(other, newHandleId()))).toMatchObject({
      state: "refused",
      fault: { cause: "missingHandle" },
    });
    expect(await counter.try({ type: "deleteHandle", handleId, contact })).toMatchObject({ state: "refused" });

    const renewed = await counter.do(await counter.renewal(name));
    expect(yearsBetween(domain!.expiresAt, renewed.domain!.expiresAt)).toBe(1);

    const changes = {
      nameServers: [{ host: `ns1.${name}`, addresses: ["203.0.113.7"] }, otherServers[0]!],
      delegated: false,
      ...(policy.ds.max > 0 && { dsRecords: [ds] }),
      ...(policy.privacy === "domain" && { privacy: true }),
      ...(policy.clientLocks.length > 0 && { clientLocks: policy.clientLocks.slice(0, 1) }),
    };
    expect((await counter.do({ type: "updateDomain", name, changes })).domain).toMatchObject(changes);
    expect(await counter.domain(name)).toMatchObject(changes);
    if (policy.transferCode.length > 0) {
      const { issuedCode } = await counter.do({ type: "issueTransferCode", name });
      expect(issuedCode).toHaveLength(policy.transferCode.length);
    }

    const undone = { nameServers, ...(policy.clientLocks.length > 0 && { clientLocks: [] }) };
    await counter.do({ type: "updateDomain", name, changes: undone });
    await sandbox.advance(Math.max(policy.graceDays.registration, policy.graceDays.renewal) + 1);
    const cancelled = await counter.do({ type: "cancelDomain", name });
    if (policy.restoreDays === 0) {
      expect(cancelled.released).toBe(true);
    } else {
      expect(cancelled.domain).toMatchObject({ status: "cancelled", cancelledAt: expect.any(Date) });
      expect(await registry.checkNames([name])).not.toMatchObject([{ status: "available" }]);
      expect((await counter.do({ type: "restoreDomain", name })).domain).toMatchObject({ status: "active" });
    }

    if (policy.graceDays.registration > 0) {
      await counter.do(counter.registration(other, handleId));
      expect(await counter.do({ type: "cancelDomain", name: other })).toMatchObject({ released: true });
      expect(await registry.checkNames([other])).toMatchObject([{ status: "available" }]);
    }
  });

  test("brings a domain in, and hears when it leaves", async ({ portal, sandbox }) => {
    const counter = await Counter.open(portal, zone);
    const { registry, policy } = counter;
    const name = counter.name("rimu-valley");
    const { udai } = await rivalDomain(sandbox, name);
    expect(await counter.domain(name)).toBeUndefined();
    expect(await registry.whois(name)).toMatchObject({ name, status: "active" });
    expect(await counter.try({ type: "updateDomain", name, changes: { nameServers } })).toMatchObject({
      state: "refused",
      fault: { cause: "notOurs" },
    });

    const transfer: Write = { type: "transferDomain", name, registrantRef: "C1" };
    if (policy.transferCode.length > 0) {
      const wrong = "Zz9".repeat(20).slice(0, policy.transferCode.length);
      const refusal = await counter.try(transfer, wrong);
      expect(refusal).toMatchObject({ state: "refused", fault: { cause: "wrongCode" } });
      expect(JSON.stringify(refusal)).not.toContain(wrong);
    }
    if (policy.transferCode.checkable) expect(await registry.checkTransferCode(name, udai)).toBe(true);

    const result = await counter.do(transfer, udai);
    if (policy.transfers.waitDays > 0) {
      expect(result).toMatchObject({ transfer: { name, state: "waiting", direction: "in" } });
      expect(await counter.domain(name)).toBeUndefined();
      await sandbox.advance(policy.transfers.waitDays + 1);
      expect(await registry.readTransfer(name)).toMatchObject({ state: "approved" });
    }
    expect((await counter.domain(name))?.contacts.registrant).toMatchObject({ name: "Mere Example" });

    await counter.emptyQueue();
    await sandbox.advance(policy.transferLockDays);
    await sandbox.control("POST", "/rival/take", { name });
    if (policy.transfers.waitDays > 0) await counter.do({ type: "answerTransfer", name, answer: "approve" });
    // A registry that mails its messages takes a moment over it.
    const told: unknown[] = [];
    const hear = async () => (told.push(...(await counter.emptyQueue()).flatMap(({ domains }) => domains)), told);
    const event = policy.transfers.waitDays > 0 ? "transfer" : "transferredAway";
    await expect.poll(hear, { timeout: 20_000 }).toContainEqual(expect.objectContaining({ name, event }));
    expect(await counter.domain(name)).toBeUndefined();
  });

  test("makes each write once, whatever befalls it on the way", async ({ portal, sandbox }) => {
    const counter = await Counter.open(portal, zone);
    const { policy, contact } = counter;
    // A write that finds its hosts already made has one command to lose.
    await counter.do(counter.registration(counter.name("first-host"), await counter.newHandle()));
    await counter.do({
      type: "updateDomain",
      name: counter.name("first-host"),
      changes: { nameServers: otherServers },
    });

    for (const fault of ["loseReply", "loseRequest", "badSignature"]) {
      /** Settles it as the journal does. */
      async function survive(write: Write, code?: string) {
        const pending = counter.pending(write, code);
        await sandbox.control("PUT", "/faults", { [fault]: true, once: true });
        expect(await counter.send(pending), `${write.type}, ${fault}`).toMatchObject({ state: "unknown" });
        const { state } = await counter.enquire(pending);
        expect(state, `${write.type}, ${fault}`).toBe(fault === "loseRequest" ? "noRecord" : "done");
        if (state === "noRecord") expect(await counter.send(pending)).toMatchObject({ state: "done" });
        // A copy that lands late is never taken for a refusal, and does nothing more.
        expect((await counter.send(pending)).state, `${write.type} again`).toMatch(/done|unknown/);
        const finding = await counter.enquire(pending);
        expect(finding, `${write.type} at last`).toMatchObject({ state: "done" });
        return (finding as Extract<typeof finding, { state: "done" }>).result;
      }

      const [name, theirs] = [counter.name(`${fault}-ours`.toLowerCase()), counter.name(`${fault}-in`.toLowerCase())];
      const { handleId } = (await survive({ type: "createHandle", handleId: newHandleId(), contact })).handle!;
      await survive(counter.registration(name, handleId));
      await survive(await counter.renewal(name));
      await survive({ type: "updateDomain", name, changes: { nameServers: otherServers } });
      const domain = (await counter.domain(name))!;
      expect(domain.nameServers).toEqual(otherServers);
      expect(yearsBetween(domain.registeredAt, domain.expiresAt)).toBe(2);

      await survive({ type: "transferDomain", name: theirs }, (await rivalDomain(sandbox, theirs)).udai);
      await sandbox.advance(Math.max(policy.graceDays.registration, policy.transfers.waitDays) + 1);
      expect(await counter.domain(theirs)).toMatchObject({ status: "active" });
      await survive({ type: "cancelDomain", name });
      expect((await counter.domain(name))?.status).toBe(policy.restoreDays > 0 ? "cancelled" : undefined);
    }
  });

  test("keeps a write for later while the registry is down or read-only", async ({ portal, sandbox }) => {
    const counter = await Counter.open(portal, zone);
    const handleId = await counter.newHandle();
    for (const fault of ["down", "readOnly"]) {
      const name = counter.name(`while-${fault.toLowerCase()}`);
      await sandbox.control("PUT", "/faults", { [fault]: true });
      expect((await counter.try(counter.registration(name, handleId))).state).toMatch(/notApplied|deferred/);
      if (fault === "down") {
        await expect(counter.registry.checkNames([name])).rejects.toMatchObject({ name: "RegistryUnavailable" });
      }
      await sandbox.control("PUT", "/faults", {});
      expect(await counter.domain(name)).toBeUndefined();
      await counter.do(counter.registration(name, handleId));
    }
  });

  test("charges once through the journal when replies are lost", async ({ portal, sandbox, desk }) => {
    const counter = await Counter.open(portal, zone);
    const name = counter.name("paid-once");
    const { name: holder, email } = counter.contact;
    const address = { line1: "1 Example Road", city: "Nelson", postcode: "7010", country: "New Zealand" };
    const { id: customerId } = await desk.customer({ name: holder, email, address });
    await desk.register(counter.name("makes-handles"), { customerId });

    await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
    const registration = await desk.register(name, { customerId });
    expect(registration.state).toBe("unknown");
    await desk.work();
    expect(await desk.operation(registration)).toMatchObject({ state: "done" });

    const { expiresAt } = await desk.domain(name);
    await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
    // Two people, with two keys, from the same expiry.
    const renewals = [await desk.renew(name), await desk.renew(name)];
    expect(renewals.map(({ state }) => state)).toEqual(["unknown", "queued"]);
    await desk.work();
    expect(await Promise.all(renewals.map((each) => desk.operation(each)))).toMatchObject([
      { state: "done" },
      { state: "refused", fault: { id: "EXPIRY_MOVED" } },
    ]);

    const held = (await counter.domain(name))!.expiresAt;
    expect(Math.abs(held.getTime() - addMonths(expiresAt, 12).getTime())).toBeLessThan(DAY_MS);
    expect((await desk.domain(name)).expiresAt).toEqual(held);
    expect((await desk.charges(name)).map(({ kind }) => kind)).toEqual(["registration", "renewal"]);
  });
}
