import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished } from "vitest";
import { MAX_ROWS } from "@/lib/platform/files/limits";
import { packageRoot } from "@/lib/platform/package-root";
import { test } from "@/testing/fixtures";
import { HEAP_CAP, peakMegabytesIn } from "@/testing/memory";
import { cleanEnvironment } from "@/testing/portal-process";

const MAX_PEAK_MB = 450;
const tellPeak = `data:text/javascript,import fs from "node:fs";
  process.on("exit", () => fs.writeSync(1, fs.readFileSync("/proc/self/status")))`;

describe.runIf(process.platform === "linux")("under a memory cap", () => {
  test.for([
    [MAX_ROWS, /^0 .*1000000 of the statement’s 1000000 lines would be new, for \$22,000,000\.00/],
    [MAX_ROWS + 1, /^2 .*more rows than the limit of 1,000,000/],
  ] as const)(
    "a statement of %i lines",
    { timeout: 400_000 },
    async ([lines, said], { portal, dataDir, databaseUrl }) => {
      const file = join(dataDir, "march.csv");
      const rows = Array.from({ length: lines }, (_, at) => `2026-03-${10 + Math.floor(at / 50_000)},k${at}.nz,22\n`);
      writeFileSync(file, `Date,Domain,Amount excl GST\n${rows.join("")}`);
      const command = [HEAP_CAP, "--import", tellPeak, join(packageRoot(), "testing/run-built.js"), "reconcile"];
      const child = spawn(process.execPath, [...command, "--month", "2026-03", "--statement", file, "--dry-run"], {
        env: { ...cleanEnvironment(), REHITA_DATA_DIR: dataDir, DATABASE_URL: databaseUrl },
      });
      onTestFinished(() => void child.kill("SIGKILL"));
      const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
      expect(`${child.exitCode} ${stderr}${stdout}`).toMatch(said);
      expect(peakMegabytesIn(stdout)).toBeLessThan(MAX_PEAK_MB);
      expect(await portal.db.registryLine.count()).toBe(0);
    },
  );
});
