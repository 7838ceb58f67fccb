import { chmodSync, copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import type { Answer } from "@/lib/channels/api/answers";
import { serveApi } from "@/lib/channels/api/serve-api";
import { readConfig } from "@/lib/platform/config";
import { createLog } from "@/lib/platform/log";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { connectSandbox } from "@/lib/runtime/sandbox/connect-sandbox";
import type { Connections } from "@/sandbox/start-sandbox";
import { readMail, type ReceivedMail } from "@/testing/mail";
import { databaseUrlOf, PortalProcess, type Run, testNode } from "@/testing/portal-process";
import { clientOf } from "@/testing/sandbox";
import { buildRelease, fileOf, hasCommit, listOffered, releases, runOn } from "./releases";

const PATIENCE = { timeout: 90_000, interval: 1_000 };
const TIMEOUT_MS = 600_000;

interface Lists {
  customers: Answer<"Customer">[];
  domains: Answer<"Domain">[];
  handles: Answer<"Handle">[];
  charges: Answer<"Charge">[];
  operations: Answer<"Operation">[];
  messages: Answer<"Message">[];
}

/** What a release's leave-work.ts left. */
interface Left {
  token: string;
  /** As its API gave them at the end. */
  lists: Lists;
  /** Of the customer whose orders and renewals these are. */
  email: string;
  /** Registrations through the API that are still open. */
  orders: { key: string; body: object; name: string; id: string }[];
  /** A bulk job that is part done, and its preview's total. Each name is renewed for a year. */
  renewals: { names: string[]; from: string; cents: number };
  /** In a bulk renewal that was never started. */
  previewed: string;
  /** A request from the transfer page, with a renewal. */
  transfer: { name: string; email: string };
  /** What the sync that is running has yet to find. */
  synced: string;
  /** The addresses in an import of customers that is part done. */
  imported: string[];
  /** To whom `letter` is still to go. */
  unsent: string[];
  letter: { subject: string; paragraphs: string[] };
}

async function output(run: Run, statuses = [0]): Promise<string> {
  const status = await run.exited;
  expect(statuses, run.stdout + run.stderr).toContain(status);
  return run.stdout;
}

const connectionsOf = ({ dataDir }: PortalProcess): Connections =>
  JSON.parse(readFileSync(join(dataDir, "sandbox/connections.json"), "utf8"));

/** Today's code on a data folder: all that `rehita start` runs, but with the API in this process, and no screens. */
async function openToday(dataDir: string, { token }: Left) {
  const rehita = await PortalProcess.on(dataDir);
  onTestFinished(() => rehita.dispose());
  await rehita.start(["sandbox"]);
  // Any command migrates the portal's database.
  await output(rehita.command(["token", "create", "--name", "Today", "--role", "admin"]));
  const databaseUrl = databaseUrlOf(dataDir);
  const config = readConfig({ REHITA_DATA_DIR: dataDir });
  const portal = openPortal({ config, databaseUrl, log: createLog("test", "error") });
  onTestFinished(() => closePortal(portal));
  await connectSandbox(portal);
  const connections = connectionsOf(rehita);

  async function api(path: string, body?: object, key = "") {
    const headers = { Authorization: `Bearer ${token}`, "Idempotency-Key": key };
    const init = body ? { method: "POST", headers, body: JSON.stringify(body) } : { headers };
    const response = await serveApi(portal, new Request(`http://portal.test/api/v1${path}`, init));
    expect(response.ok, await response.clone().text()).toBe(true);
    return response.json();
  }

  async function list<Name extends keyof Lists>(name: Name, after = ""): Promise<Lists[Name]> {
    const { results, next } = await api(`/${name}?pageSize=500${after && `&after=${encodeURIComponent(after)}`}`);
    return next ? results.concat(await list(name, next)) : results;
  }

  return {
    rehita,
    portal,
    api,
    list,
    mail: () => readMail(connections),
    open: async () => (await list("operations")).filter(({ settledAt }) => !settledAt).map(({ summary }) => summary),
    async startWorker(): Promise<Run> {
      const worker = rehita.command(["worker"], { DATABASE_URL: databaseUrl });
      onTestFinished(async () => void (worker.child.kill(), await worker.exited));
      await worker.waitFor("The worker is running.");
      return worker;
    },
    /** The name on each of the SRS's charges for a renewal. */
    async renewedAtRegistry(): Promise<string[]> {
      const client = await clientOf(connections, "registrar");
      const names: string[] = [];
      for await (const page of client.pages({ Action: "RegistrarAccountQry", MaxResults: 1_000 })) {
        names.push(...page.BillingTrans.filter(({ Type }) => Type === "Renew").map(({ DomainName }) => DomainName));
      }
      client.close();
      return names;
    },
  };
}

type Today = Awaited<ReturnType<typeof openToday>>;

/** Before any work is done, the API gives all that the release's gave, with the same values, and no more rows. */
async function expectNothingLost({ list }: Today, { lists }: Left, names = Object.keys(lists)): Promise<void> {
  for (const name of names as (keyof Lists)[]) {
    expect(lists[name], name).not.toEqual([]);
    expect(await list(name), name).toMatchObject(lists[name]);
  }
}

/** The charges that the release did not make are one for each of `names`, and its own are as they were. */
async function expectChargedOnce({ list }: Today, { lists }: Left, names: string[]): Promise<void> {
  const charges = await list("charges");
  const isOld = ({ id }: { id: string }) => lists.charges.some((charge) => charge.id === id);
  expect(charges.filter(isOld)).toMatchObject(lists.charges);
  const owed = names.filter((name) => !lists.charges.some((charge) => charge.name === name));
  expect(charges.flatMap((charge) => (isOld(charge) ? [] : charge.name)).sort()).toEqual(owed.sort());
}

describe.each(releases)("after release %s", { timeout: TIMEOUT_MS }, (commit) => {
  const isHere = hasCommit(commit);
  const inScratch = (name: string) => join(scratch, name);
  let scratch: string;
  let left: Left;
  let sentBefore: ReceivedMail[];

  const newMail = async ({ mail }: Today) => (await mail()).filter(({ id }) => id > sentBefore[0]!.id);

  beforeAll(async () => {
    if (!isHere) return;
    scratch = mkdtempSync(join(tmpdir(), "rehita-release-"));
    // Started by root, PostgreSQL runs as another user.
    chmodSync(scratch, 0o755);
    const source = inScratch("source");
    mkdirSync(source);
    await buildRelease(commit, source);

    const command = [...testNode, join(source, "testing/run-built.js")];
    const rehita = await PortalProcess.on(inScratch("data"), { command });
    try {
      await rehita.start(["sandbox"]);
      const settings = { REHITA_DATA_DIR: rehita.dataDir, DATABASE_URL: databaseUrlOf(rehita.dataDir) };
      left = JSON.parse(await runOn(source, fileOf(commit, "leave-work.ts"), settings));
      sentBefore = await readMail(connectionsOf(rehita));
      await output(rehita.command(["backup", inScratch("backup")]));
    } finally {
      await rehita.dispose();
    }
  }, TIMEOUT_MS);

  afterAll(() => void (scratch && rmSync(scratch, { recursive: true, force: true })));

  function needsCommit({ skip }: { skip(note: string): unknown }): void {
    const reason = "this copy lacks the commit, as a shallow clone or a tarball does";
    if (!isHere && process.env.REHITA_TEST_NO_SKIPS) throw new Error(`This test must run, but ${reason}.`);
    if (!isHere) skip(`Skipped: ${reason}.`);
  }

  test("the list of what it offered is its own", async (context) => {
    needsCommit(context);
    await expect(await listOffered(inScratch("source"))).toMatchFileSnapshot(fileOf(commit, "offered.txt"));
  });

  test("its data folder opens whole, and the work in it is finished, charged and mailed once", async (context) => {
    needsCommit(context);
    const { orders, renewals, transfer } = left;
    const today = await openToday(inScratch("data"), left);
    await expectNothingLost(today, left);

    const worker = await today.startWorker();
    const expiries = async (names: string[]) =>
      (await today.list("domains")).filter(({ name }) => names.includes(name)).map(({ expiresAt }) => expiresAt);
    const years = async (names: string[]) =>
      (await expiries(names)).map((at) => Math.round((Date.parse(at) - Date.parse(renewals.from)) / 31_536e6));
    const imported = async () =>
      (await today.list("customers")).map(({ email }) => email).filter((email) => left.imported.includes(email));
    const mailedTo = async () => (await newMail(today)).flatMap(({ to }) => to);
    await expect.poll(() => years(renewals.names), PATIENCE).toEqual(renewals.names.map(() => 1));
    await expect.poll(async () => (await imported()).sort(), PATIENCE).toEqual(left.imported.toSorted());
    await expect.poll(() => expiries([left.synced]), PATIENCE).toHaveLength(1);
    await expect.poll(mailedTo, PATIENCE).toEqual(expect.arrayContaining([...left.unsent, transfer.email]));
    await expect.poll(today.open, PATIENCE).toEqual([]);

    // A shop that heard nothing asks again, under the key that it gave the release.
    for (const { key, body, id } of orders) {
      expect(await today.api("/domains", body, key)).toMatchObject({ id, state: "done" });
    }
    const { results } = JSON.parse(await output(today.rehita.command(["sync", "--report-only", "--json"])));
    expect(results).toMatchObject(Array(3).fill({ differences: [] }));

    await expectChargedOnce(today, left, [...renewals.names, ...orders.map(({ name }) => name), transfer.name]);
    const forRenewals = (await today.list("charges")).filter(({ name }) => renewals.names.includes(name!));
    expect(forRenewals.reduce((sum, { totalCents }) => sum + totalCents, 0)).toBe(renewals.cents);
    const renewed = [...renewals.names, transfer.name];
    const atRegistry = (await today.renewedAtRegistry()).filter((name) => [...renewed, left.previewed].includes(name));
    expect(atRegistry.sort()).toEqual(renewed.sort());

    // Only those whose work was open hear anything, and nobody hears a thing twice.
    const mails = await newMail(today);
    const to = (address: string) => mails.filter((mail) => mail.to.includes(address));
    const letter = { subject: left.letter.subject, text: expect.stringContaining(left.letter.paragraphs[0]!) };
    for (const address of left.unsent) expect(to(address)).toMatchObject([letter]);
    expect(to(transfer.email).filter(({ subject }) => subject.includes("now with"))).toHaveLength(1);
    const concerned = [...left.unsent, transfer.email, left.email];
    expect(mails.filter((mail) => !concerned.includes(mail.to[0]!))).toEqual([]);
    const said = mails.map((mail) => `${mail.to} ${mail.text}`);
    expect(said).toEqual([...new Set(said)]);
    expect(worker.stderr).not.toContain('"level":"error"');
  });

  test("its backup restores whole, and nothing that may have been done since is done again", async (context) => {
    needsCommit(context);
    const { orders, renewals, transfer } = left;
    const dataDir = inScratch("restored");
    mkdirSync(dataDir);
    copyFileSync(inScratch("data/master.key"), join(dataDir, "master.key"));
    const said = await output((await PortalProcess.on(dataDir)).command(["restore", inScratch("backup")]));
    expect(said).toContain("Bulk jobs that were running, and are stopped: 1");
    expect(said).toMatch(/Mails that may have been sent.*: 3$/m);

    const today = await openToday(dataDir, left);
    // Open writes are put in doubt, so the operations do not read as they did.
    await expectNothingLost(today, left, ["customers", "domains", "handles", "charges", "messages"]);
    expect(await today.list("operations")).toMatchObject(left.lists.operations.map(({ id }) => ({ id })));

    const worker = await today.startWorker();
    const mailedTo = async () => (await newMail(today)).flatMap(({ to }) => to);
    await output(today.rehita.command(["sync"]), [0, 1]);
    expect(await mailedTo()).toEqual([]);
    const checklist = JSON.parse(await output(today.rehita.command(["resume", "--json"]), [1]));
    expect(checklist).toMatchObject({ held: true, unsynced: [] });
    const numbers = ["--next-invoice", "1", "--next-credit-note", "1", "--next-batch", "1"];
    await output(today.rehita.command(["resume", ...numbers, "--anyway"]));
    await expect.poll(mailedTo, PATIENCE).toContain(transfer.email);
    await expect.poll(today.open, PATIENCE).toEqual([]);

    const renewed = (await today.renewedAtRegistry()).filter((name) => renewals.names.includes(name));
    expect(renewed).toEqual([...new Set(renewed)]);
    expect(renewed.length).toBeLessThan(renewals.names.length);
    await expectChargedOnce(today, left, [...renewed, ...orders.map(({ name }) => name), transfer.name]);
    expect((await mailedTo()).filter((to) => to !== transfer.email && to !== left.email)).toEqual([]);
    expect(worker.stderr).not.toContain('"level":"error"');
  });
});
