import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { syncAll } from "@/cli/sync";
import { incomplete } from "@/lib/registry/adapters/faults";
import { twoZoneTest } from "@/testing/fixtures";
import { sendAs } from "@/testing/published-zones";
import { Counter } from "@/testing/registry-counter";

twoZoneTest(
  "a first sync takes the registry's list, and later ones read by name",
  async ({ portal, desk, sandbox, dataDir, clock }) => {
    const counter = await Counter.open(portal, "nz");
    const handleId = await counter.newHandle();
    // More than one step's worth.
    const names = ["xn--whnau-gwa.nz", "tui.example", ...Array.from({ length: 51 }, (_, at) => `n${at}.co.nz`)];
    await Promise.all(names.map((name) => counter.do(counter.registration(name, handleId))));
    async function sync(rows?: string[], flags = {}) {
      const list = rows && join(dataDir, "list.csv");
      if (list)
        writeFileSync(
          list,
          `\uFEFFDomain Names List\r\n\r\nName;Domain Name\r\n${rows.map((row) => `Kea;${row}\r\n`).join("")}`,
        );
      const said: string[] = [];
      const out = { log: (line: string) => said.push(line), error: (line: string) => said.push(line) };
      clock.pass(1);
      return { status: await syncAll(portal, { list, ...flags }, out), said: said.join("\n") };
    }
    const listed = ["WHĀNAU.nz", ...names, "stranger.nz"];

    await expect(sync(["kea.nz", "kea.com"])).rejects.toThrow("Row 5, column B (Domain Name): A name must end in");
    await expect(sync([])).rejects.toThrow("no rows");
    expect(await portal.db.syncRun.count()).toBe(0);
    expect((await sync(listed, { reportOnly: true })).status).toBe(1);
    expect(await portal.db.domain.count()).toBe(0);

    const first = await sync(listed);
    expect(first.said).toContain("checked 53 domains and 1 handles");
    expect(first.said).toMatch(/stranger\.nz: .*\n.*does not show it as ours/);
    expect(
      await portal.db.domain.count({ where: { status: "active", atExpiry: "renew", renewalTermMonths: 12 } }),
    ).toBe(53);
    expect(await desk.charges()).toEqual([]);
    expect(await sync(["n0.co.nz"])).toEqual({ status: 0, said: expect.stringContaining("checked 53 domains") });

    await sendAs(sandbox.connections, "registrar", { type: "domain:delete", name: "n1.co.nz" });
    await counter.do({ type: "updateDomain", name: "n2.co.nz", changes: { delegated: false } });
    // One record that the registry cannot give, which the sandbox has no fault for.
    const { registry } = counter;
    const { readDomains } = registry;
    registry.readDomains = (some) =>
      some.includes("n3.co.nz") ? Promise.reject(incomplete("n3.co.nz")) : readDomains(some);
    const { differences } = JSON.parse((await sync(undefined, { json: true })).said).results[0];
    expect(Object.fromEntries(differences.map(({ subject, kind }: Record<string, string>) => [subject, kind]))).toEqual(
      {
        "domain:n1.co.nz": "released",
        "domain:n2.co.nz": "changed",
        "domain:n3.co.nz": "unreadable",
      },
    );
    expect(await desk.domain("n3.co.nz")).toMatchObject({ status: "active" });

    await sandbox.control("PUT", "/faults", { down: true });
    expect((await sync()).status).toBe(3);
    expect(await portal.db.domain.count({ where: { status: "active" } })).toBe(52);
  },
);
