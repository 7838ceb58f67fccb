import { expect } from "vitest";
import { tendExpiries } from "@/lib/portfolio/expiry/tend-expiries";
import { getOperationDetail } from "@/lib/registry/operations/get-operation";
import { withdrawOperation } from "@/lib/registry/operations/intervene";
import { listAttention } from "@/lib/runtime/home/list-attention";
import { setCalendar, workTheDay } from "@/lib/runtime/sandbox/calendar";
import { cancel, edit } from "@/testing/domain-edits";
import { type Desk, never, onEachProtocol, srsTest, staff, test, twoZoneTest } from "@/testing/fixtures";
import { assignCustomer } from "./assign-customer";
import { chooseAtExpiry } from "./choose-at-expiry";
import { domainListQuery, listDomains } from "./list-domains";
import { refreshDomain } from "./refresh-domain";

const name = "kea.nz";
/** A name that is registered on day 0, 10 March 2027, expires on this day. */
const EXPIRY = 366;

async function day({ portal }: Desk, days: number) {
  await setCalendar(portal, days);
  await workTheDay(portal, never);
}

const choose = ({ portal }: Desk, of: string, termMonths: number) =>
  chooseAtExpiry(portal, staff, {
    name: of,
    ...(termMonths ? { atExpiry: "renew", termMonths } : { atExpiry: "cancel" }),
  });

/** Withdraws a domain's one queued write, and gives what its dialog said would follow. */
async function withdraw({ portal }: Desk, of: string) {
  const { id } = await portal.db.operation.findFirstOrThrow({ where: { subject: `domain:${of}`, state: "queued" } });
  const { ifWithdrawn } = (await getOperationDetail(portal, id))!;
  await withdrawOperation(portal, staff, { operationId: id });
  return ifWithdrawn;
}

srsTest("withdrawing the write for a choice at expiry undoes that choice", async ({ desk, portal, sandbox, us }) => {
  const names = [name, "term.nz", "dropped.nz", "overtaken.nz"];
  for (const each of [...names, "moved.nz"]) await desk.register(each);
  await choose(desk, "dropped.nz", 0);
  await sandbox.control("PUT", "/faults", { down: true });
  await choose(desk, name, 0);
  await choose(desk, "term.nz", 24);
  await choose(desk, "dropped.nz", 12);
  await choose(desk, "overtaken.nz", 0);
  await choose(desk, "overtaken.nz", 36);
  await assignCustomer(portal, staff, { name: "moved.nz", customerId: (await desk.customer({ name: "Other" })).id });

  const said = [];
  for (const each of [...names, "moved.nz"]) said.push(await withdraw(desk, each));
  await sandbox.control("PUT", "/faults", {});
  await day(desk, 1);
  await desk.work();

  const terms = [];
  for (const each of names) terms.push((await us.details(each)).renewalTermMonths);
  expect(terms).toEqual([12, 12, 0, 36]);
  expect(said).toEqual([
    expect.stringContaining("kea.nz goes back to renewing for 1 year at expiry"),
    expect.stringContaining("term.nz goes back to renewing for 1 year at expiry"),
    expect.stringContaining("dropped.nz goes back to being cancelled at expiry"),
    expect.stringContaining("overtaken.nz stays set to renew for 3 years at expiry, and Rehita will tell the registry"),
    expect.stringContaining("keeps its customer"),
  ]);
  await day(desk, EXPIRY + 2);
  expect((await us.details(name)).status).toBe("active");
});

test("withdrawing what Rehita queued at an expiry does as it says", async ({ desk, portal, us }) => {
  for (const each of [name, "long.nz"]) await desk.register(each);
  await choose(desk, name, 0);
  await choose(desk, "long.nz", 36);
  await setCalendar(portal, EXPIRY - 2);
  await tendExpiries(portal, never);
  const ofRenewal = await withdraw(desk, "long.nz");
  await day(desk, EXPIRY - 1);
  await setCalendar(portal, EXPIRY + 1);
  await tendExpiries(portal, never);
  const ofCancellation = await withdraw(desk, name);
  await day(desk, EXPIRY + 2);

  expect((await us.details(name)).status).toBe("active");
  expect((await desk.charges(name)).map(({ kind }) => kind)).toEqual(["registration", "autoRenewal"]);
  expect(ofCancellation).toContain("its customer is charged");
  expect(ofRenewal).toContain("still set to renew");
  expect((await desk.charges("long.nz")).map(({ termMonths }) => termMonths)).toEqual([12, 36]);
});

twoZoneTest(
  "a delete lock and cancelling at expiry exclude each other, unless the name lapses",
  async ({ desk, sandbox }) => {
    for (const each of [name, "tui.nz", "kea.example"]) await desk.register(each);
    await edit(desk, name, { clientLocks: ["delete"] });
    await expect(choose(desk, name, 0)).rejects.toThrow("Lift the lock first");
    await expect(desk.renew(name, { afterwards: "cancel" })).rejects.toThrow("Lift the lock first");

    await choose(desk, "tui.nz", 0);
    await expect(edit(desk, "tui.nz", { clientLocks: ["delete"] })).rejects.toThrow("set to cancel at expiry");
    await choose(desk, "tui.nz", 12);

    await edit(desk, "kea.example", { clientLocks: ["delete"] });
    await choose(desk, "kea.example", 0);

    await sandbox.control("PUT", "/faults", { down: true });
    await edit(desk, "tui.nz", { clientLocks: ["delete"] });
    await expect(choose(desk, "tui.nz", 0)).rejects.toThrow("on its way");
  },
);

onEachProtocol((test) => {
  test("cancelling at expiry is refused under the registry's lock", async ({ desk, portal, sandbox }) => {
    await desk.register(name);
    await sandbox.control("POST", "/registry/lock", { name, locked: true });
    await refreshDomain(portal, staff, { name });
    await expect(choose(desk, name, 0)).rejects.toThrow("The registry has locked kea.nz");
    expect((await desk.domain(name)).atExpiry).toBe("renew");
  });
});

twoZoneTest("Home counts down to each name's own release", async ({ desk, portal }) => {
  for (const each of [name, "kea.example"]) await desk.register(each);
  await day(desk, 10);
  for (const each of [name, "kea.example"]) await cancel(desk, each);
  async function listedOn(days: number) {
    await day(desk, days);
    const item = (await listAttention(portal)).find(({ id }) => id === "release");
    if (!item) return [];
    const query = Object.fromEntries(new URLSearchParams(item.path.split("?")[1]));
    const { rows } = await listDomains(portal, domainListQuery.parse(query));
    expect(item.title).toMatch(new RegExp(`^${rows.length} `));
    return rows.map((row) => row.name);
  }

  expect(await listedOn(25)).toEqual([]);
  expect(await listedOn(27)).toEqual(["kea.example"]);
  expect(await listedOn(42)).toEqual(["kea.example"]);
  expect(await listedOn(87)).toEqual([name]);
});
