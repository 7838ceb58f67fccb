// Runs on the release's own source, beside its `rehita sandbox`. It lives through a month, begins one of each
// kind of work, and prints what it left, as `Left` in ../upgrade.long.test.ts.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { register } from "node:module";
import { join, resolve } from "node:path";

// Its test helpers also declare fixtures, which vitest allows only inside a run.
const noVitest = "data:text/javascript,export const test = { extend: () => test }";
const hook = `export const resolve = (name, from, next) => next(name === "vitest" ? "${noVitest}" : name, from)`;
register(`data:text/javascript,${encodeURIComponent(hook)}`);

const paths = [
  ...["lib/portal", "lib/platform/config", "lib/platform/log", "lib/installation/prepare-installation"],
  ...[
    "lib/sandbox/connect-sandbox",
    "lib/sandbox/calendar",
    "lib/sandbox/load-sample-data",
    "lib/routines/routine",
    "lib/routines/routines",
  ],
  ...["lib/operations/run-batch", "lib/bulk/run-bulk-jobs", "lib/imports/control-import", "lib/imports/run-imports"],
  ...["lib/sync/start-sync", "lib/sync/run-sync", "lib/mail/queue-mail", "lib/api/serve-api"],
  ...["lib/tokens/manage-tokens", "testing/fixtures", "testing/bulk", "testing/imports", "testing/sandbox"],
  ...["testing/sandbox-registrar", "testing/transfer-visitor"],
];
const old = Object.assign({}, ...(await Promise.all(paths.map((path) => import(resolve(`${path}.ts`))))));
const { staff, never } = old;

const config = old.readConfig();
const { databaseUrl, dataDir } = config;
await old.prepareInstallation(config, databaseUrl, { newFolder: "sandbox" });
const portal = old.openPortal({ config, databaseUrl, log: old.createLog("release", "silent") });
const { db } = portal;
await old.connectSandbox(portal);
await old.setRateLimit(portal, false);

const connections = JSON.parse(readFileSync(join(dataDir, "sandbox/connections.json"), "utf8"));
const control = old.controlOf(connections);
const us = new old.TestRegistrar(await old.clientOf(connections, "registrar"));
const desk = new old.Desk(portal);
const bulk = new old.BulkDesk(desk, us);
const { token } = await old.createToken(portal, staff, old.newTokenInput.parse({ name: "Shop", role: "admin" }));

async function api(path: string, body?: object, key = ""): Promise<Record<string, never>> {
  const headers = { Authorization: `Bearer ${token}`, "Idempotency-Key": key };
  const init = body ? { method: "POST", headers, body: JSON.stringify(body) } : { headers };
  const response = await old.serveApi(portal, new Request(`http://portal.test/api/v1${path}`, init));
  assert(response.ok, await response.clone().text());
  return response.json();
}

async function runRoutines(which = /./): Promise<void> {
  for (const routine of old.routines) if (which.test(routine.name)) await old.runIfDue(portal, routine, never, "wait");
}

const numbered = (count: number, name: (number: number) => string): string[] =>
  Array.from({ length: count }, (_, at) => name(at + 1));

// In place of the sample year, which is slow: a domain that has renewed itself, and one that has left.
await old.setCalendar(portal, -35);
const earlier = await desk.customer({ email: "earlier@example.com" });
for (const name of ["monthly.co.nz", "left.co.nz"])
  await desk.register(name, { customerId: earlier.id, termMonths: 1 });
await old.setCalendar(portal, -20);
await control("POST", "/rival/take", { name: "left.co.nz" });
await old.setCalendar(portal, 0);
await db.installation.updateMany({ data: { sampleLoaded: true } });

// A customer with enough domains for three batches, and one who is reminded tonight.
const { id: customerId, email } = await desk.customer({
  name: "Kea Tours",
  address: { ...old.customerDetails.address, city: "Nelson" },
});
const renewed = numbered(110, (number) => `kea-${number}.co.nz`);
const previewed = "previewed.co.nz";
const held = [...renewed, previewed];
const create = { Action: "DomainCreate", Term: 12, RegistrantContact: old.person };
await us.client.batch(held.map((DomainName) => ({ ...create, ActionId: DomainName, DomainName })));
const reminded = await desk.customer({ email: "reminded@example.com" });
await desk.register("reminded.co.nz", { customerId: reminded.id, termMonths: 1 });
await db.customer.update({ where: { id: reminded.id }, data: { selfService: true } });
await db.publicSite.updateMany({ data: { reminderDays: [40, 7] } });
for (let round = 0; round < 3; round++) {
  await runRoutines();
  await old.drain(portal);
}
assert.equal((await db.domain.updateMany({ where: { name: { in: held } }, data: { customerId } })).count, held.length);
assert.equal((await desk.charges("monthly.co.nz")).length, 2);
assert.equal(await db.mail.count({ where: { recipient: reminded.email, state: "sent" } }), 1);

// A bulk job with its first batch done, and a preview that nobody starts.
const job = await bulk.preview({ type: "renew", termMonths: 12 }, renewed);
await bulk.preview({ type: "renew", termMonths: 12 }, [previewed]);
const { expiresAt } = await desk.domain(previewed);
await bulk.start(job);
await old.advanceJob(portal, job.id);
await old.drain(portal);

// Only a sync will find this, once its message has been read.
const synced = "synced.co.nz";
await us.create(synced);
await runRoutines(/messages/);
await db.domain.deleteMany({ where: { name: synced } });

const transfer = { name: "moving.co.nz", email: "holder@example.com" };
const registrant = { name: "Hine Holder", email: transfer.email };
const { udai } = await control("POST", "/rival/domains", {
  name: transfer.name,
  termMonths: 12,
  registrant,
  ageDays: 30,
});
const visitor = new old.TransferVisitor(desk, { connections }, "192.0.2.1");
await visitor.reachCode([[transfer.name, udai]], { [`renew.${transfer.name}`]: "12" });

// In each protocol, a write that the registry has made without our hearing, and one that it has not taken.
const orders: { key: string; body: object; name: string; id: string }[] = [];
for (const [label, faults] of Object.entries({ unheard: { loseReply: true }, queued: { readOnly: true } })) {
  for (const ending of ["co.nz", "example", "test"]) {
    // The first order in a zone makes the customer's handle, which would take the fault.
    if (label === "unheard")
      await control("PUT", "/faults", {}).then(() => desk.register(`first.${ending}`, { customerId }));
    await control("PUT", "/faults", faults);
    const body = { name: `${label}.${ending}`, customerId, termMonths: 12 };
    const { id, state } = await api("/domains", body, body.name);
    assert.equal(state, label === "unheard" ? "unknown" : "queued", body.name);
    orders.push({ key: body.name, body, name: body.name, id: id! });
  }
}
await visitor.confirm();
assert.equal(await db.transferRequest.count({ where: { state: "moving" } }), 1);

await old.advanceJob(portal, job.id);
const rows: { state: string }[] = await bulk.rows(job);
const counts = ["done", "underWay", "ready"].map((state) => rows.filter((row) => row.state === state).length);
assert.deepEqual(counts, [50, 50, 10]);

const imported = numbered(300, (number) => `imported-${number}@example.com`);
const lines = imported.map((address, at) => `Importer ${at},${address},09 555 0100,1 Kea Road,Nelson,7010,NZ\n`);
const file = await old.previewFile(
  portal,
  `Name,Email,Phone,Street,City,Postcode,Country\n${lines.join("")}`,
  "customers",
);
await old.startImport(portal, staff, { id: file.id, reason: "Moving in" });
await old.advanceImport(portal, file.id, "wait");
assert.equal(await db.customer.count({ where: { email: { in: imported } } }), 250);

const { connectionId } = await db.zone.findUniqueOrThrow({ where: { name: "nz" } });
const sync = await old.openSync(portal, staff, { connectionId, reportOnly: false });
const stop = new AbortController();
await old.runSync(portal, sync.id, { signal: stop.signal, ifBusy: "wait", onStep: () => stop.abort() });
assert.equal(await db.domain.count({ where: { name: synced } }), 0);

const unsent = ["unsent-1@example.com", "unsent-2@example.com"];
const letter = { subject: "Left unsent", paragraphs: ["Kia ora, Tūī."] };
await old.queueMail({ platform: portal, tx: db }, ...unsent.map((to) => ({ ...letter, to })), {
  ...letter,
  to: "too-late@example.com",
  expiresAt: new Date(),
});

// The night's work falls due again, as after a day's stop. Not its sync, which would stand in for one that was lost.
await db.routine.deleteMany({ where: { name: { not: "nightly sync" } } });

const lists: Record<string, unknown[]> = {};
for (const list of ["customers", "domains", "handles", "charges", "operations", "messages"]) {
  const results: unknown[] = (lists[list] = []);
  for (let after = ""; after !== "&after=null";) {
    const page = await api(`/${list}?pageSize=500${after}`);
    results.push(...page.results!);
    after = `&after=${encodeURIComponent(page.next!)}`;
  }
}
const renewals = { names: renewed, from: expiresAt, cents: job.previewedCents };
const left = { token, lists, email, orders, renewals, previewed, transfer, synced, imported, unsent, letter };
process.stdout.write(JSON.stringify(left), () => process.exit());
