import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { packageRoot } from "@/lib/platform/package-root";
import { onEachProtocol } from "@/testing/bulk";
import { cleanEnvironment } from "@/testing/portal-process";
import { until } from "@/testing/until";

const PATIENCE_MS = 600_000;

onEachProtocol((test) => {
  test(
    "a worker killed in the middle of 1,000 renewals finishes after a restart, each renewed and charged once",
    { timeout: 2 * PATIENCE_MS },
    async ({ bulk, desk, portal, sandbox, clock, dataDir, databaseUrl }) => {
      function startWorker() {
        const worker = fork(join(packageRoot(), "testing/run-worker.ts"), [clock.now.toISOString()], {
          execArgv: ["--import", "tsx"],
          env: { ...cleanEnvironment(), REHITA_DATA_DIR: dataDir, DATABASE_URL: databaseUrl },
        });
        onTestFinished(() => void worker.kill("SIGKILL"));
        const exited = once(worker, "exit");
        return {
          until: (condition: () => Promise<unknown>, what: string) =>
            until(() => (expect(worker.exitCode).toBeNull(), condition()), what, PATIENCE_MS),
          kill: async () => (worker.kill("SIGKILL"), expect(await exited).toEqual([null, "SIGKILL"])),
        };
      }
      const renewals = (state: "sent" | "done") =>
        portal.db.operation.count({ where: { kind: "domain.renew", state } });

      const names = await bulk.hold(1_000);
      const job = await bulk.preview({ type: "renew", termMonths: 12 }, names);
      await bulk.start(job);
      const first = startWorker();
      await first.until(async () => (await renewals("done")) >= 300, "the first renewals");

      // The worst moment: the registry has renewed a batch, and the worker has not heard.
      do {
        await sandbox.control("PUT", "/faults", {});
        await sandbox.control("PUT", "/faults", { delayReply: true, delaySeconds: 600, once: true });
        await first.until(async () => (await sandbox.control("GET", "/state")).heldReplies === 1, "a held reply");
      } while ((await renewals("sent")) === 0);
      await first.kill();
      await sandbox.control("PUT", "/faults", {});
      const renewedSoFar = (await bulk.renewedAtRegistry()).length;
      expect(renewedSoFar).toBeGreaterThan((await desk.charges()).length);
      expect(renewedSoFar).toBeLessThan(1_000);

      clock.pass(PATIENCE_MS / 1_000);
      const second = startWorker();
      await second.until(
        () => portal.db.bulkJob.count({ where: { header: { endedAt: { not: null } } } }),
        "the job to end",
      );
      await second.kill();

      expect(await bulk.view(job)).toMatchObject({ state: "finished", counts: { done: 1_000, failed: 0 } });
      expect(await bulk.renewedAtRegistry()).toEqual(names);
      const charges = await desk.charges();
      expect([charges.length, new Set(charges.map(({ domainId }) => domainId)).size]).toEqual([1_000, 1_000]);
      expect(charges.reduce((sum, charge) => sum + charge.netCents + charge.gstCents, 0)).toBe(job.previewedCents);
      expect(await portal.db.domain.count({ where: { expiresAt: new Date("2029-03-10T12:00:00+13:00") } })).toBe(1_000);
    },
  );
});
