import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { reconcile } from "@/cli/reconcile";
import { chooseAtExpiry } from "@/lib/portfolio/domains/choose-at-expiry";
import { statementAttention } from "@/lib/runtime/home/registry-attention";
import { setCalendar, workTheDay } from "@/lib/runtime/sandbox/calendar";
import { cancel, uncancel } from "@/testing/domain-edits";
import { twoZoneTest, never, staff } from "@/testing/fixtures";
import { fetchAllLedgers } from "./fetch-ledger";

twoZoneTest(
  "the sandbox's EPP statements reconcile to clean months, cut in UTC",
  async ({ portal, desk, sandbox, dataDir }) => {
    async function day(day: number) {
      await setCalendar(portal, day);
      await workTheDay(portal, never);
    }
    const download = async (month: string): Promise<string> =>
      (await sandbox.control("POST", "/epp/statement", { month })).content;
    async function close(month: string, content?: string) {
      const statement = content && join(dataDir, "statement.csv");
      if (statement) writeFileSync(statement, content);
      const [printed, errors]: [string[], string[]] = [[], []];
      const out = { log: (line: string) => printed.push(line), error: (line: string) => errors.push(line) };
      const status = await reconcile(portal, { month, statement, close: true, json: true }, out);
      const [{ steps, ...result }] = JSON.parse(printed.join("")).results;
      const cents = Object.fromEntries(steps.map(({ step, cents }: { step: string; cents: number }) => [step, cents]));
      return { status, ...result, steps: cents, said: errors.join("\n") };
    }
    const asked = async () => (await statementAttention(portal, await portal.clock.now())).map(({ title }) => title);

    for (const name of ["kea.nz", "whānau.co.nz", "dropped.nz", "restored.nz", "slip.nz"]) await desk.register(name);
    await cancel(desk, "slip.nz");
    for (const name of ["dropped.nz", "restored.nz"]) await chooseAtExpiry(portal, staff, { name, atExpiry: "cancel" });
    // 31 March in UTC, and 1 April in New Zealand.
    await day(22);
    await desk.renew("kea.nz", { termMonths: 24 });
    await day(27);
    await fetchAllLedgers(portal, never);
    expect(await asked()).toEqual(["The statement of Sandbox registry for March 2027 has not been imported"]);
    expect(await close("2027-03")).toMatchObject({
      status: 1,
      exceptions: [],
      said: expect.stringContaining("has not been imported"),
    });

    const march = await download("2027-03");
    await expect(close("2027-03", march.replace("Amount excl GST", "Amount"))).rejects.toThrow(
      "whether its amounts include GST",
    );
    expect(await close("2027-03", march)).toMatchObject({
      ...{ status: 0, closed: true, registryCents: 6 * 2_200, oursCents: 6 * 4_000 },
      steps: { margin: 6 * 1_800, refunded: 0 },
    });
    expect(await asked()).toEqual([]);
    expect((await close("2027-03", march)).said).toContain("0 of the statement’s 7 lines were new");

    // The registry renews three, and refunds the two that we then cancel. One of those is brought back.
    await day(367);
    await day(370);
    await uncancel(desk, "restored.nz");
    await day(390);
    expect(await close("2028-03", await download("2028-03"))).toMatchObject({
      ...{ status: 0, closed: true, registryCents: 2 * 2_200, oursCents: 2 * 4_000 },
      steps: { margin: 2 * 1_800, refunded: 0 },
    });
    expect(await portal.db.registryLine.count({ where: { domainName: "dropped.nz", cents: -2_200 } })).toBe(1);
    expect(await portal.db.upload.count()).toBe(0);
  },
);
