import type { z } from "zod";
import { bulkAction } from "@/lib/bulk/actions/bulk-action";
import { bulkKind } from "@/lib/bulk/actions/bulk-kind";
import { createBulkJob, type GivenRow } from "@/lib/bulk/actions/create-bulk-job";
import { getBulkJob } from "@/lib/bulk/actions/get-bulk-job";
import { retryBulkJob } from "@/lib/bulk/actions/retry-bulk-job";
import { startBulkJob } from "@/lib/bulk/actions/start-bulk-job";
import { runJob } from "@/lib/platform/jobs/run-job";
import { cacheDomains } from "@/lib/portfolio/domains/cache-domains";
import { byProtocol, type Desk, staff, test as base } from "./fixtures";
import { workJobs } from "./jobs";
import type { SandboxAccount } from "./sandbox-account";

interface Job {
  id: string;
}

/** What staff and the worker would do with a bulk job, in a line each. */
export class BulkDesk {
  constructor(
    readonly desk: Desk,
    readonly us: SandboxAccount,
  ) {}

  /** Puts a year's registrations at the registry and in the cache, with no charge or operation of ours. */
  async hold(count: number): Promise<string[]> {
    const { db, registries, clock } = this.desk.portal;
    const names = Array.from({ length: count }, (_, at) => `kea-${String(at).padStart(4, "0")}.co.nz`);
    await this.us.registerAll(names);
    const { id } = await db.connection.findFirstOrThrow();
    const records = await (await registries.get(id)).readDomains(names);
    await cacheDomains(db, id, [...records.values()], { askedAt: clock.real() });
    await db.domain.updateMany({ data: { customerId: (await this.desk.customer({ key: "default" })).id } });
    return names;
  }

  async preview(action: z.input<typeof bulkAction>, given: (string | GivenRow)[]) {
    const rows = given.map((row) => (typeof row === "string" ? { name: row } : row));
    return this.checked(await createBulkJob(this.desk.portal, staff, { action: bulkAction.parse(action), rows }));
  }

  async checked(job: Job) {
    await runJob(this.desk.portal, bulkKind, job.id);
    return this.view(job);
  }

  async retry({ id }: Job, rows: "failed" | "stopped" = "failed") {
    return this.checked(await retryBulkJob(this.desk.portal, staff, { jobId: id, rows }));
  }

  start({ id }: Job, reason = "Ticket 4417") {
    return startBulkJob(this.desk.portal, staff, { jobId: id, reason });
  }

  feed() {
    return workJobs(this.desk.portal, bulkKind);
  }

  /** Starts it, if it has not been, and works until it ends. */
  async run(job: Job) {
    await this.start(job);
    for (let round = 0; round < 20; round++) {
      await this.feed();
      const view = await this.view(job);
      if (view.header.endedAt) return view;
      await this.desk.work();
    }
    throw new Error("The job never ended");
  }

  async view({ id }: Job) {
    return (await getBulkJob(this.desk.portal, id))!;
  }

  rows({ id }: Job) {
    return this.desk.portal.db.bulkRow.findMany({ where: { jobId: id }, orderBy: { position: "asc" } });
  }

  /** Each row as "name state: message". */
  async lines(job: Job) {
    return (await this.rows(job)).map(
      ({ label, state, message }) => `${label} ${state}${message ? `: ${message}` : ""}`,
    );
  }

  /** The name on each of the registry's renewal charges, sorted. */
  async renewedAtRegistry(): Promise<string[]> {
    const renewals = (await this.us.charges()).filter(({ type }) => type === "Renew");
    return renewals.map(({ name }) => name).sort();
  }
}

export const test = base.extend<{ bulk: BulkDesk }>({ bulk: ({ desk, us }, use) => use(new BulkDesk(desk, us)) });

export const { srsTest, onEachProtocol } = byProtocol(test);
