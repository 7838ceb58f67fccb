// Random writes, each with refusals and lost replies at random steps. The promise is checked after every one.
import { randomUUID } from "node:crypto";
import fc from "fast-check";
import { describe, expect } from "vitest";
import { consume } from "@/lib/platform/events/consume";
import { Problem } from "@/lib/platform/problem";
import { compareDomain } from "@/lib/portfolio/sync/compare-records";
import { type ContactRole, contactRoles, type DomainRecord, type DsRecord } from "@/lib/registry/model";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { coreTest } from "@/testing/core-fixtures";
import { edit, seenOf } from "@/testing/domain-edits";
import { customerDetails, type Desk, srsTest, staff, test } from "@/testing/fixtures";
import { Counter } from "@/testing/registry-counter";
import type { TestSandbox } from "@/testing/sandbox";
import { cancelDomain } from "./cancel-domain";
import { describeDsRecords, describeLocks, describeNameServers, isPrivate } from "./describe-domain";
import { quoteCancellation } from "./quote-cancellation";
import { quoteRenewal } from "./quote-terms";
import { readBacks } from "./read-back";
import { quoteRestoration, restoreDomain } from "./restore-domain";

/** Set these to look further than the usual run does. */
const SEED = Number(process.env.REHITA_TEST_SEED ?? 16);
const TURNS = Number(process.env.REHITA_TEST_TURNS ?? 40);
const OWN = "OWN";

const sometimes = <Value>(arbitrary: fc.Arbitrary<Value>) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight: 2 }, { arbitrary, weight: 1 });
const person = fc.constantFrom("Kea Example", "Tui Example", "Weka Example");
const role = fc.oneof(person, fc.constantFrom("customer", "default"));
const ds = (keyTag: number): DsRecord => ({ keyTag, algorithm: 13, digestType: 2, digest: "AB".repeat(32) });

function turnsIn(policy: ZonePolicy) {
  const host = fc.tuple(fc.integer({ min: 1, max: 4 }), fc.option(fc.integer({ min: 1, max: 3 }), { freq: 3 }));
  const server = ([n, glue]: [number, number | null]) =>
    glue ? { host: `ns${n}.${OWN}`, addresses: [`203.0.${n}.${glue}`] } : { host: `ns${n}.example.net`, addresses: [] };
  const nameServers = fc.uniqueArray(host.map(server), { minLength: 2, maxLength: 3, selector: (each) => each.host });
  const change = fc.record({
    act: fc.constant("edit" as const),
    nameServers: fc.option(nameServers, { nil: undefined, freq: 3 }),
    dsRecords: sometimes(fc.subarray(policy.ds.max > 0 ? [ds(1), ds(2)] : [])),
    delegated: sometimes(fc.boolean()),
    privacy: sometimes(policy.privacy === "none" ? fc.constant(undefined) : fc.boolean()),
    clientLocks: sometimes(fc.subarray(policy.clientLocks.filter((lock) => ["update", "transfer"].includes(lock)))),
    registrant: sometimes(person),
    admin: sometimes(role),
    technical: sometimes(person),
  });
  const fault = fc.record({
    kind: fc.constantFrom("refuse", "loseReply", "loseRequest"),
    // Without host objects, a write has few steps.
    afterWrites: policy.can.manageHosts ? fc.constantFrom(0, 0, 1, 1, 2, 3, 4) : fc.constantFrom(0, 0, 1, 2),
  });
  const purchase = fc.record({ act: fc.constantFrom("renew" as const, "cancel" as const) });
  return fc.record({
    step: fc.oneof({ arbitrary: change, weight: 5 }, { arbitrary: purchase, weight: 2 }),
    /** One for each try. */
    faults: fc.array(fault, { minLength: 1, maxLength: 2 }),
    daysBefore: fc.constantFrom(0, 0, 0, 0, 0, 0, 3, 6),
  });
}

type Turn = ReturnType<typeof turnsIn> extends fc.Arbitrary<infer Value> ? Value : never;

/** All that a person can see of a domain at the registry. */
function sight(record: DomainRecord) {
  return {
    status: record.status,
    expiresAt: record.expiresAt.toISOString(),
    nameServers: describeNameServers(record.nameServers),
    hosts: Object.fromEntries((record.hosts ?? []).map(({ host, addresses }) => [host, addresses.join()])),
    dsRecords: describeDsRecords(record.dsRecords),
    delegated: record.delegated,
    privacy: isPrivate(record),
    clientLocks: describeLocks(record.clientLocks),
    ...(Object.fromEntries(contactRoles.map((each) => [each, record.contacts[each]?.name])) as Record<
      ContactRole,
      string
    >),
  };
}

/** What was asked or previewed, and the way to ask for it. */
interface Order {
  promised: Partial<ReturnType<typeof sight>> | "released";
  cents: number;
  send(): Promise<OperationView>;
  done?(): void;
}

async function play(desk: Desk, sandbox: TestSandbox, zone: string) {
  const { portal } = desk;
  const counter = await Counter.open(portal, zone);
  const { policy } = counter;
  const details = { ...customerDetails, name: "Moa Example", address: { ...customerDetails.address, city: "Nelson" } };
  const { id: customerId } = await desk.customer(details);
  const [name, bystander] = [counter.name("kea"), counter.name("bystander")];
  for (const each of [name, bystander]) await desk.register(each, { customerId });
  const untouched = sight((await counter.domain(bystander))!);
  const standIns = (): ContactRole[] =>
    policy.contacts.technicalStandIn === "registrant" ? ["admin", "technical"] : ["admin"];
  let followers = standIns();

  function editing(step: Extract<Turn["step"], { act: "edit" }>, before: ReturnType<typeof sight>): Order {
    const { dsRecords, delegated, privacy, clientLocks, registrant, admin, technical } = step;
    const nameServers = step.nameServers?.map((each) => ({ ...each, host: each.host.replace(OWN, name) }));
    const choice = (who: string | undefined) =>
      who?.includes(" ") ? { use: "details", contact: { ...details, name: who } } : who && { use: who };
    const contacts = { registrant: choice(registrant), admin: choice(admin), technical: choice(technical) };
    const follows = standIns().filter((each) => (step[each] ? step[each] === "default" : followers.includes(each)));
    const glue = (nameServers ?? []).filter(({ addresses }) => policy.can.manageHosts && addresses.length > 0);
    const promised = {
      nameServers: nameServers && describeNameServers(nameServers),
      hosts: { ...before.hosts, ...Object.fromEntries(glue.map(({ host, addresses }) => [host, addresses.join()])) },
      dsRecords: dsRecords && describeDsRecords(dsRecords),
      clientLocks: clientLocks && describeLocks(clientLocks),
      ...{ delegated, privacy, registrant, technical, admin: admin === "customer" ? details.name : admin },
      ...Object.fromEntries(follows.map((each) => [each, registrant ?? before.registrant])),
    };
    const changes = { nameServers, dsRecords, delegated, privacy, clientLocks, contacts: contacts as never };
    return {
      promised: Object.fromEntries(Object.entries(promised).filter(([, value]) => value !== undefined)),
      cents: 0,
      send: async () => edit(desk, name, { ...changes, seen: await seenOf(desk, name) }),
      done: () => (followers = follows),
    };
  }

  async function order({ step }: Turn, before: ReturnType<typeof sight>): Promise<Order> {
    const key = randomUUID();
    if (before.status === "cancelled") {
      const { catchUp, expiresAt } = await quoteRestoration(portal, name);
      const cents = catchUp?.price?.totalCents ?? 0;
      return {
        promised: { status: "active", expiresAt: (catchUp?.expiresAt ?? expiresAt).toISOString() },
        cents,
        send: () => restoreDomain(portal, staff, { key, name, quotedCents: cents }),
      };
    }
    if (step.act === "edit") return editing(step, before);
    if (step.act === "renew") {
      const [term] = (await quoteRenewal(portal, name)).terms;
      if (!term) throw new Problem("It cannot be renewed further.");
      const { termMonths, expiresAt, price } = term;
      return {
        promised: { expiresAt: expiresAt.toISOString() },
        cents: price.totalCents,
        send: () => desk.renew(name, { termMonths, quotedCents: price.totalCents }),
      };
    }
    const { freesName, refundCents, expiresAt } = await quoteCancellation(portal, name);
    return {
      promised: freesName ? "released" : { status: "cancelled", expiresAt: expiresAt.toISOString() },
      cents: 0 - refundCents,
      // With no quote to hold it to, so that a wrong preview shows here.
      send: () => cancelDomain(portal, staff, { key, name }),
    };
  }

  const owed = async () => (await desk.charges()).reduce((sum, { netCents, gstCents }) => sum + netCents + gstCents, 0);
  const setFault = (fault?: Turn["faults"][number]) =>
    sandbox.control("PUT", "/faults", fault ? { [fault.kind]: true, afterWrites: fault.afterWrites, once: true } : {});
  const met = new Set<string>();

  async function settle(sent: OperationView, [, second]: Turn["faults"]) {
    if (sent.open) met.add("doubt");
    for (const fault of [sent.open ? second : undefined, undefined, undefined]) {
      await setFault(fault);
      await desk.work();
    }
    await consume(portal, readBacks);
    return desk.operation(sent);
  }

  for (const [at, turn] of fc.sample(turnsIn(policy), { seed: SEED, numRuns: TURNS }).entries()) {
    const about = `turn ${at}: ${JSON.stringify(turn)}`;
    desk.clock.pass(turn.daysBefore * 86_400);
    if (!(await counter.domain(name))) {
      expect(await desk.register(name, { customerId }), about).toMatchObject({ state: "done" });
      followers = standIns();
    }
    const [before, owedBefore] = [sight((await counter.domain(name))!), await owed()];
    let asked: Order | undefined;
    let operation: OperationView | undefined;
    try {
      asked = await order(turn, before);
      await setFault(turn.faults[0]);
      operation = await settle(await asked.send(), turn.faults);
    } catch (error) {
      // Such as an edit under a lock, which is turned away before anything is queued.
      if (!(error instanceof Problem)) throw error;
      await setFault();
    }

    const after = await counter.domain(name);
    const cached = await desk.domain(name);
    expect(after ? compareDomain(cached, after) : cached.status, about).toEqual(after ? [] : "released");
    expect(sight((await counter.domain(bystander))!), about).toEqual(untouched);
    expect(await portal.db.operation.count({ where: { state: { notIn: ["done", "refused"] } } }), about).toBe(0);

    const made = operation?.state === "done" ? asked : undefined;
    const happened = { domain: after ? sight(after) : "released", cents: (await owed()) - owedBefore };
    const domain = made?.promised === "released" ? "released" : { ...before, ...made?.promised };
    expect(happened, `${about} ${JSON.stringify(operation?.fault)}`).toEqual({ domain, cents: made?.cents ?? 0 });
    if (made) expect(operation?.fault, about).toBeNull();
    made?.done?.();
    if (operation) met.add(`${operation.kind} ${operation.state}`);
  }
  // Or the seed has tested little.
  const wanted = ["doubt", "domain.update done", "domain.update refused", "domain.renew done", "domain.cancel done"];
  expect([...met]).toEqual(expect.arrayContaining(wanted));
}

describe("after each write the cache is the registry's, only what was previewed has changed, and only if it says done", () => {
  test("over EPP", ({ desk, sandbox }) => play(desk, sandbox, "nz"), 600_000);
  srsTest("over the SRS", ({ desk, sandbox }) => play(desk, sandbox, "nz"), 600_000);
  coreTest("over CORE", ({ desk, sandbox }) => play(desk, sandbox, "test"), 600_000);
});
