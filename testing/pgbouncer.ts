import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { tryPort } from "@/lib/platform/ports";
import { until } from "./until";

const NOBODY = 65534;

/** Puts PgBouncer, as it comes but for `settings`, before a server. `files` go beside it. Gives the new address. */
export async function startPgBouncer(
  databaseUrl: string,
  settings: Record<string, string | number> = {},
  files: Record<string, string> = {},
): Promise<string> {
  const url = new URL(databaseUrl);
  const port = await tryPort(0);
  const all = { listen_addr: "127.0.0.1", listen_port: port, unix_socket_dir: "", auth_file: "users", ...settings };
  const lines = Object.entries(all).map(([name, value]) => `${name} = ${value}`);
  const ini = ["[databases]", `* = host=${url.hostname} port=${url.port}`, "[pgbouncer]", ...lines].join("\n");
  const folder = mkdtempSync(join(tmpdir(), "rehita-pgbouncer-"));
  for (const [name, text] of Object.entries({ ...files, ini, users: `"${url.username}" "${url.password}"` })) {
    writeFileSync(join(folder, name), `${text}\n`);
    chmodSync(join(folder, name), 0o644);
  }
  // It will not run as root.
  chmodSync(folder, 0o755);
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const child = spawn("pgbouncer", ["ini"], { cwd: folder, stdio: ["ignore", "ignore", "pipe"], ...user });
  let said = "";
  child.stderr.on("data", (text) => (said += text));
  const exited = once(child, "close");
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await exited;
    rmSync(folder, { recursive: true });
  });
  await until(() => {
    if (child.exitCode !== null) throw new Error(`PgBouncer did not start:\n${said}`);
    return said.includes("process up");
  }, "PgBouncer");
  url.port = String(port);
  return url.href;
}
