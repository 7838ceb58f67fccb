import { expect } from "vitest";
import { createLog } from "@/lib/platform/log";
import { Problem } from "@/lib/platform/problem";
import { inWords } from "@/lib/platform/terminal-log";
import { test } from "@/testing/fixtures";
import { Run, type Settings } from "@/testing/portal-process";
import { onTerminal, screenOf } from "@/testing/terminal";
import { needs } from "@/testing/tools";

test("sync gives a terminal progress and words, and a pipe JSON", async ({
  desk,
  sandbox,
  dataDir,
  databaseUrl,
  skip,
}) => {
  needs({ skip }, "python3");
  await desk.register("kea.co.nz");
  async function sync(command?: string[], settings: Settings = {}) {
    const env = { REHITA_DATA_DIR: dataDir, DATABASE_URL: databaseUrl, ...settings };
    const run = new Run(["sync"], { command, env });
    await run.exited;
    return run;
  }

  const plain = await sync(onTerminal);
  expect(plain.stdout).toMatch(/Sandbox registry: (syncing|.* checked so far)…/);
  expect(screenOf(plain.stdout)).toEqual([
    expect.stringMatching(/^Sandbox registry: checked 1 domain.*no differences\.$/),
  ]);

  const asked = await sync(onTerminal, { REHITA_LOG_LEVEL: "info" });
  expect(screenOf(asked.stdout)).toContainEqual(
    expect.stringMatching(/^\d\d:\d\d:\d\d EPP exchange \(type: domain:info, /),
  );

  const piped = await sync();
  expect(
    piped.stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).msg),
  ).toContain("EPP exchange");

  await sandbox.control("PUT", "/faults", { down: true });
  const down = await sync(onTerminal);
  expect(await down.exited).toBe(3);
  expect(screenOf(down.stdout)[0]).toMatch(/^\d\d:\d\d:\d\d Warning: \w/);
  expect(down.stdout).not.toContain("{");
});

test("a warning is worded once, an error keeps its reference and stack, and no text steers the terminal", () => {
  let output = "";
  const log = createLog(
    "rehita",
    "warn",
    inWords("rehita", { write: (text) => (output += text.replaceAll("\n", "\r\n")) }),
  );
  for (const ms of [1, 2]) log.warn({ name: "sync", ms, err: new Problem("It said \x1b[2Jno.") }, "A routine failed");
  log.error({ err: new Error("Oops"), reference: "ab12", password: "hunter2" }, "A request failed");

  expect(
    screenOf(output)
      .map((line) => line.replace(/^[\d:]+ /, ""))
      .slice(0, 3),
  ).toEqual([
    "Warning: A routine failed: It said  [2Jno. (name: sync)",
    "Error: A request failed: Oops (reference: ab12, password: [hidden])",
    expect.stringMatching(/^ {4}at .*terminal\.test\.ts/),
  ]);
});
