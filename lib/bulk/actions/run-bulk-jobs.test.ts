import { describe, expect } from "vitest";
import { stopJob } from "@/lib/platform/jobs/run-job";
import { refreshDomain } from "@/lib/portfolio/domains/refresh-domain";
import { claimBatch } from "@/lib/registry/operations/claim";
import { runBatch } from "@/lib/registry/operations/run-batch";
import { onEachProtocol, srsTest, test } from "@/testing/bulk";
import { staff } from "@/testing/fixtures";
import { nameServers } from "@/testing/registry-counter";
import { bulkKind } from "./bulk-kind";
import { retryBulkJob } from "./retry-bulk-job";
import { WINDOW } from "./run-bulk-jobs";
import { discardPreview } from "./start-bulk-job";

const renew = { type: "renew", termMonths: 12 } as const;

// Only the SRS carries many writes in one document.
srsTest(
  "a large job is batched, gives way to a person, and stops promptly",
  async ({ bulk, desk, portal, sandbox }) => {
    const names = await bulk.hold(WINDOW + 21);
    const [own, ...listed] = names;
    const job = await bulk.preview(renew, listed);
    await bulk.start(job);
    await bulk.feed();
    expect((await bulk.view(job)).counts).toMatchObject({ underWay: WINDOW, ready: 20 });

    expect((await desk.renew(own!)).state).toBe("done");
    expect(await bulk.renewedAtRegistry()).toEqual([own]);

    const documents = () => portal.db.evidence.count({ where: { purpose: "write" } });
    const before = await documents();
    await runBatch(portal, (await claimBatch(portal))!);
    await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
    await runBatch(portal, (await claimBatch(portal))!);
    expect([(await documents()) - before, (await bulk.renewedAtRegistry()).length]).toEqual([2, 101]);

    await stopJob(portal, bulkKind, staff, job.id);
    expect(await bulk.view(job)).toMatchObject({ state: "stopping", counts: { done: 50, underWay: 50, failed: 0 } });
    await expect(retryBulkJob(portal, staff, { jobId: job.id, rows: "stopped" })).rejects.toThrow(/still at work/);

    expect(await bulk.run(job)).toMatchObject({ state: "stopped", counts: { done: 100, stopped: 170, failed: 0 } });
    expect(await bulk.renewedAtRegistry()).toEqual(names.slice(0, 101));
    expect(await desk.charges()).toHaveLength(101);
    const rest = await bulk.rows(await bulk.retry(job, "stopped"));
    expect(rest.map(({ name, state }) => [name, state])).toEqual(names.slice(101).map((name) => [name, "ready"]));
  },
);

describe("what runs is what was previewed", () => {
  onEachProtocol((test, protocol) => {
    test("once, at its price, and with its reason", async ({ bulk, desk, portal, clock, us }) => {
      const names = await bulk.hold(2);
      const job = await bulk.preview(renew, names);
      clock.pass(60);
      await portal.db.price.create({ data: { zone: "nz", termMonths: 12, cents: 99_900, from: clock.now } });

      await Promise.all([bulk.start(job, "Kea & Co <paid>"), bulk.start(job, "Kea & Co <paid>")]);
      await Promise.all([bulk.feed(), bulk.feed()]);
      await expect(discardPreview(portal, staff, { jobId: job.id })).rejects.toThrow(/only be stopped/);
      await desk.work();
      const ended = await bulk.run(job);

      expect(await bulk.renewedAtRegistry()).toEqual(names);
      const charged = (await desk.charges()).map(({ netCents, gstCents }) => netCents + gstCents);
      expect(charged).toEqual([job.previewedCents / 2, job.previewedCents / 2]);
      expect(charged[0]).toBeLessThan(99_900);
      expect(ended.doneCents).toBe(job.previewedCents);
      const entries = await portal.db.auditEntry.findMany({
        where: { summary: { contains: "Reason: Kea & Co <paid>" } },
      });
      expect(entries.map(({ subject }) => subject).sort()).toEqual([
        `bulk:${job.id}`,
        ...names.map((name) => `domain:${name}`),
      ]);

      const change = await bulk.preview({ type: "nameServers", nameServers }, names);
      await bulk.start(change, "New DNS & <host>");
      await bulk.run(change);
      const { changed, ...held } = await us.details(names[0]!);
      expect([held.nameServers, changed?.note]).toEqual([
        nameServers,
        protocol === "srs" ? "New DNS & <host>" : undefined,
      ]);
    });
  });

  test("and a day-old preview cannot be started", async ({ bulk, clock }) => {
    const job = await bulk.preview(renew, await bulk.hold(1));
    clock.pass(86_401);
    await expect(bulk.start(job)).rejects.toThrow(/more than a day old/);
  });
});

test("a job gives way to a person, and a stop settles what was sent and sends no more", async ({
  bulk,
  desk,
  portal,
  sandbox,
}) => {
  const [own, ...listed] = await bulk.hold(61);
  const job = await bulk.preview(renew, listed);
  await bulk.start(job);
  await bulk.feed();
  expect((await desk.renew(own!)).state).toBe("done");
  expect(await bulk.renewedAtRegistry()).toEqual([own]);

  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  await runBatch(portal, (await claimBatch(portal))!);
  await stopJob(portal, bulkKind, staff, job.id);
  const renewed = await bulk.renewedAtRegistry();
  expect(renewed.length).toSatisfy((count) => count > 1 && count < 61);

  const done = renewed.length - 1;
  expect(await bulk.run(job)).toMatchObject({ state: "stopped", counts: { done, stopped: 60 - done, failed: 0 } });
  expect(await bulk.renewedAtRegistry()).toEqual(renewed);
  expect(await desk.charges()).toHaveLength(renewed.length);
});

test("a retry takes only failures, and never renews past an expiry that moved", async ({
  bulk,
  desk,
  portal,
  sandbox,
  us,
}) => {
  const [fine, moved, locked, leaving] = (await bulk.hold(4)) as [string, string, string, string];
  const job = await bulk.preview(renew, [fine, moved, locked, leaving]);
  await us.renew(moved);
  await sandbox.control("POST", "/registry/lock", { name: locked, locked: true });
  await portal.db.domain.update({ where: { name: leaving }, data: { atExpiry: "cancel" } });

  await bulk.run(job);
  expect(await bulk.lines(job)).toEqual([
    `${fine} done`,
    expect.stringContaining(`${moved} failed: The expiry has moved`),
    expect.stringMatching(/failed: .*lock/i),
    `${leaving} failed: It was set to cancel at expiry after the preview, so it was not renewed.`,
  ]);

  await sandbox.control("POST", "/registry/lock", { name: locked, locked: false });
  await refreshDomain(portal, staff, { name: locked });
  const [retry, again] = await Promise.all([bulk.retry(job), bulk.retry(job)]);
  expect(again.id).toBe(retry.id);
  await bulk.run(retry);
  expect(await bulk.lines(retry)).toEqual([
    expect.stringContaining(`${moved} skipped: It has been renewed since`),
    `${locked} done`,
    `${leaving} skipped: It is set to cancel at expiry.`,
  ]);
  expect(await bulk.renewedAtRegistry()).toEqual([fine, moved, locked]);
  expect(await desk.charges()).toHaveLength(2);
});

test("a registry that is down holds a job up, and fails no row", async ({ bulk, desk, sandbox }) => {
  const job = await bulk.preview(renew, await bulk.hold(2));
  await sandbox.control("PUT", "/faults", { down: true });
  await bulk.start(job);
  await bulk.feed();
  await desk.work();
  await bulk.feed();
  expect(await bulk.view(job)).toMatchObject({ state: "running", holdUp: expect.any(String), counts: { underWay: 2 } });

  await sandbox.control("PUT", "/faults", {});
  expect(await bulk.run(job)).toMatchObject({ state: "finished", holdUp: null, counts: { done: 2 } });
});
