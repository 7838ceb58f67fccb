import { join } from "node:path";
import { findServer } from "@/lib/platform/postgres/cluster";
import { findProcess } from "@/lib/platform/processes";
import { domainsOf, health } from "./support/portal-state";
import { expect, test } from "./support/test";

for (const victim of ["launcher", "everything"] as const) {
  test(`the start after kill -9 of ${victim} recovers`, async ({ ownPortal: portal }) => {
    const domains = await domainsOf(portal);
    const before = portal.processes();
    await portal.kill(victim);
    await portal.start();
    expect(await health(portal)).toBe(200);
    expect(await domainsOf(portal)).toEqual(domains);
    const after = portal.processes();
    expect(await portal.stop()).toBe(0);
    expect([...before, ...after].filter(findProcess)).toEqual([]);
  });
}

test("if PostgreSQL dies the rest stops too, and says why", async ({ ownPortal: portal }) => {
  const processes = portal.processes();
  process.kill(findServer(join(portal.dataDir, "postgres"))!.pid, "SIGKILL");
  expect(await portal.run.exited).toBe(3);
  expect(portal.run.stderr).toContain("PostgreSQL stopped unexpectedly");
  await expect.poll(() => processes.filter(findProcess)).toEqual([]);
});
