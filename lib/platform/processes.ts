import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

interface RunningProcess {
  command: string;
  /** Tells this process from a later one that is given the same id. */
  startedAt: string;
}

/** Nothing for a process that has ended, even if no parent has yet collected it, as happens in containers. */
export function findProcess(pid: number): RunningProcess | undefined {
  if (!Number.isInteger(pid) || pid < 1) return undefined;
  return existsSync("/proc/self/stat") ? readFromProc(pid) : readFromPs(pid);
}

function readFromProc(pid: number): RunningProcess | undefined {
  let stat: string;
  try {
    stat = readFileSync(`/proc/${pid}/stat`, "utf8");
  } catch {
    return undefined;
  }
  const commandEnd = stat.lastIndexOf(")");
  const [state, ...fields] = stat.slice(commandEnd + 2).split(" ");
  if (state === "Z" || state === "X") return undefined;
  return { command: stat.slice(stat.indexOf("(") + 1, commandEnd), startedAt: fields[18] ?? "" };
}

function readFromPs(pid: number): RunningProcess | undefined {
  const { stdout } = spawnSync("ps", ["-o", "state=,lstart=,comm=", "-p", String(pid)], {
    encoding: "utf8",
    env: { ...process.env, LC_ALL: "C", TZ: "UTC" },
  });
  const [state, ...words] = (stdout ?? "").trim().split(/\s+/);
  if (!state || state.startsWith("Z")) return undefined;
  return { command: words.slice(5).join(" "), startedAt: words.slice(0, 5).join(" ") };
}
