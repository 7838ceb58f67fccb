import { expect, test } from "vitest";
import { createLog, logConsole, withPriorityPrefix } from "./log";

test("each entry is one line of JSON with syslog's priority, and what a library prints is too", () => {
  const lines: string[] = [];
  const log = createLog("test", "debug", withPriorityPrefix({ write: (line) => lines.push(line) }));
  const library = { error: console.error, warn: console.warn, log: console.log };
  logConsole(log, library);

  log.debug("one\ntwo");
  log.info({ priority: 0, password: "hunter2" }, "signed in");
  library.warn("100%", "slow");
  library.error(" ⨯", Object.assign(new Error("A query failed"), { values: ["hunter2"] }));
  library.log("Running next.config");

  expect(lines.map((line) => /^<(\d)>\{.*\}\n$/.exec(line)?.[1])).toEqual(["7", "6", "4", "3", "7"]);
  expect(lines.map((line) => JSON.parse(line.slice(3)).msg)).toEqual([
    "one\ntwo",
    "signed in",
    "100% slow",
    "A query failed",
    "Running next.config",
  ]);
  expect(lines.join()).not.toContain("hunter2");
});
