import { rmSync } from "node:fs";
import { expect, test } from "@playwright/test";
import { packageRoot } from "@/lib/platform/package-root";
import { Run } from "@/testing/portal-process";

test("a short soak meets every outage and loses nothing, and its judge fails on spoilt records", async () => {
  test.skip(!process.env.REHITA_E2E_SEED, "It needs the web build, which a run beside your own portal does not make.");
  test.setTimeout(15 * 60_000);
  const command = [process.execPath, "--import", "tsx", "soak/main.ts"];
  const run = new Run(["--writes", "200", "--spoil"], { command, cwd: packageRoot() });
  const status = await run.exited;
  const output = run.stdout + run.stderr;
  const [sound = "", spoilt = ""] = run.stdout.split("With the records spoilt:");

  expect(sound.match(/ 0 +ok$/gm), output).toHaveLength(9);
  const [, srs, epp] = /^Writes done +(\d+) +(\d+)$/m.exec(sound)!;
  expect(Number(srs) + Number(epp)).toBe(200);
  expect(sound.match(/(killed|crashed) +1$/gm), output).toHaveLength(4);
  expect(sound.match(/(request|reply) \w+ +[1-9]\d* +[1-9]\d*$/gm), output).toHaveLength(6);

  expect(spoilt.match(/^\w.*?(?= +\d+ +MISS$)/gm), output).toEqual([
    "Writes lost",
    "Writes doubled",
    "Writes left unknown",
    "Domains cached wrongly",
    "Differences that a sync finds",
    "Domains charged wrongly",
    "Reconciliation exceptions",
  ]);
  expect(status).toBe(1);
  rmSync(/kept in (.*)/.exec(run.stderr)![1]!, { recursive: true });
});
