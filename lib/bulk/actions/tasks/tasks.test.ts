import { expect } from "vitest";
import { tidyBulkJobs } from "@/lib/bulk/actions/tidy-bulk-jobs";
import { test } from "@/testing/bulk";
import { customerDetails } from "@/testing/fixtures";
import { nameServers } from "@/testing/registry-counter";
import { atRival } from "@/testing/rival";

test("renewing says what it skips, counts a name once, and never overrides a cancel unasked", async ({
  bulk,
  desk,
  portal,
}) => {
  await desk.register("kōwhai.nz");
  await desk.register("moa.nz");
  await desk.register("far.nz", { termMonths: 120 });
  await desk.renew("xn--kwhai-g9a.nz");
  await portal.db.domain.update({ where: { name: "moa.nz" }, data: { atExpiry: "cancel" } });
  const given = ["KŌWHAI.nz", "xn--kwhai-g9a.nz", "moa.nz", "far.nz", "other.nz", "*.nz", "a\0b.nz"];

  const job = await bulk.preview({ type: "renew", termMonths: 12 }, given);
  expect(await bulk.lines(job)).toEqual([
    "kōwhai.nz ready: Test Staff renewed it on 10 March 2027.",
    "kōwhai.nz repeated: Only its first mention counts.",
    "moa.nz skipped: It is set to cancel at expiry.",
    "far.nz skipped: That would put the expiry more than 10 years ahead.",
    "other.nz skipped: It is not with us.",
    expect.stringContaining("*.nz skipped: A name cannot hold “*”"),
    expect.stringContaining("skipped: A name cannot hold"),
  ]);
  expect(job).toMatchObject({ title: "Renew 1 domain for 1 year", cautions: 1 });

  await bulk.run(await bulk.preview({ type: "renew", termMonths: 12, ifSetToCancel: "renew" }, ["moa.nz"]));
  expect(await desk.domain("moa.nz")).toMatchObject({ atExpiry: "renew", expiresAt: new Date("2029-03-09T23:00:00Z") });
});

test("registering makes one handle, and cancelling refunds what its preview said", async ({
  bulk,
  desk,
  portal,
  rival,
  us,
  clock,
}) => {
  const customerId = (await desk.customer()).id;
  await rival.register("taken.nz");
  const names = ["a1.nz", "a2.nz", "a3.nz", "taken.nz", "snatched.nz"];
  const job = await bulk.preview({ type: "register", termMonths: 24, customerId, nameServers }, names);
  await rival.register("snatched.nz");

  const { counts, doneCents } = await bulk.run(job);
  expect(counts).toMatchObject({ done: 3, skipped: 1, failed: 1 });
  expect(doneCents).toBe((job.previewedCents * 3) / 4);
  expect(await portal.db.handle.count()).toBe(1);
  expect((await us.details("a2.nz")).nameServers).toEqual(nameServers);

  const cancel = await bulk.preview({ type: "cancel" }, ["a1.nz", "a2.nz"]);
  expect(cancel).toMatchObject({ previewedCents: (-doneCents * 2) / 3, cautions: 2 });
  await bulk.run(cancel);
  const credits = (await desk.charges()).filter(({ kind }) => kind === "credit");
  expect(credits.reduce((sum, credit) => sum + credit.netCents + credit.gstCents, 0)).toBe(cancel.previewedCents);
  expect(await us.registry.whois("a1.nz")).toBeUndefined();

  clock.pass(5 * 86_400 - 3_600);
  const late = await bulk.preview({ type: "cancel" }, ["a3.nz"]);
  clock.pass(7_200);
  await bulk.run(late);
  expect(await bulk.lines(late)).toEqual([expect.stringMatching(/failed: .*the refund would be \$0\.00/)]);
  expect((await us.details("a3.nz")).status).toBe("active");
});

test("a UDAI is sealed, and wiped when it is spent, refused or 30 days old", async ({
  bulk,
  desk,
  portal,
  sandbox,
  clock,
  logged,
}) => {
  const [good, kept] = [await atRival(sandbox, "good.nz"), await atRival(sandbox, "locked.nz")];
  await atRival(sandbox, "wrong.nz");
  await atRival(sandbox, "bare.nz");
  await sandbox.control("POST", "/registry/lock", { name: "locked.nz", locked: true });
  const customerId = (await desk.customer()).id;
  const job = await bulk.preview({ type: "transfer" }, [
    { name: "good.nz", udai: ` ${good} `, customerId },
    { name: "wrong.nz", udai: "Wrong123Wrong123", customerId },
    { name: "locked.nz", udai: kept, customerId },
    { name: "bare.nz", customerId },
    { name: "free.nz", udai: "Wrong123Wrong123", customerId },
  ]);
  const holders = async () => (await bulk.rows(job)).filter(({ sealedCode }) => sealedCode).map(({ name }) => name);
  expect(await holders()).toEqual(["good.nz", "wrong.nz", "locked.nz"]);
  expect(JSON.stringify(await bulk.rows(job))).not.toContain(good);

  expect((await bulk.run(job)).counts).toMatchObject({ done: 1, failed: 2, skipped: 2 });
  expect(await desk.domain("good.nz")).toMatchObject({ status: "active", customerId });
  expect(await holders()).toEqual(["locked.nz"]);
  expect(logged.join("")).not.toContain(good);
  expect(await bulk.lines(await bulk.retry(job))).toEqual([
    expect.stringContaining("no authorisation code"),
    "locked.nz ready",
  ]);

  clock.pass(30 * 86_400 + 1);
  await tidyBulkJobs(portal);
  expect(await portal.db.bulkRow.count({ where: { sealedCode: { not: null } } })).toBe(0);
  expect(await portal.db.bulkJob.count()).toBe(1);
});

test("a change of name servers keeps glue, and never overwrites a newer change", async ({ bulk, desk, us }) => {
  await desk.register("host.nz", {
    nameServers: [{ host: "ns1.host.nz", addresses: ["192.0.2.53"] }, nameServers[0]!],
  });
  for (const name of ["plain.nz", "edited.nz"]) await desk.register(name);
  const action = { type: "nameServers" as const, nameServers: [{ host: "NS1.host.nz." }, { host: "ns.example.net" }] };
  const job = await bulk.preview(action, ["host.nz", "plain.nz", "edited.nz"]);
  await us.update("edited.nz", { nameServers });

  expect((await bulk.run(job)).counts).toMatchObject({ done: 2, failed: 1 });
  const servers = async (name: string) =>
    (await us.details(name)).nameServers.map(({ host, addresses }) => `${host} ${addresses[0] ?? "-"}`).sort();
  expect(await servers("host.nz")).toEqual(["ns.example.net -", "ns1.host.nz 192.0.2.53"]);
  expect(await servers("plain.nz")).toEqual(["ns.example.net -", "ns1.host.nz -"]);
  expect(await servers("edited.nz")).toEqual(["ns1.example.net -", "ns2.example.net -"]);
  expect(await bulk.lines(await bulk.preview(action, ["plain.nz"]))).toEqual([
    "plain.nz skipped: It has these name servers already.",
  ]);
});

test("a change of contacts leaves other roles alone, and warns of a new holder", async ({ bulk, desk, us }) => {
  const names = ["one.nz", "two.nz"];
  for (const name of names) await desk.register(name);
  const choice = { use: "details" as const, contact: { ...customerDetails, name: "Hine Takurua" } };

  const action = { type: "contacts" as const, contacts: { technical: choice } };
  expect(await bulk.run(await bulk.preview(action, names))).toMatchObject({ counts: { done: 2 } });
  expect(await us.details("two.nz")).toMatchObject({
    contacts: {
      registrant: { name: "Tāne Whārangi" },
      admin: { name: "Tāne Whārangi" },
      technical: { name: "Hine Takurua" },
    },
  });
  expect((await bulk.preview(action, names)).counts.skipped).toBe(2);
  expect(
    await bulk.lines(await bulk.preview({ type: "contacts", contacts: { registrant: choice } }, ["one.nz"])),
  ).toEqual([
    expect.stringMatching(
      /^one.nz ready: Its holder changes from Tāne Whārangi to Hine Takurua. The new details also go to the admin/,
    ),
  ]);
});
