import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { packageRoot } from "@/lib/platform/package-root";
import { sparePort } from "./portal-process";
import { until } from "./until";

/** Where nginx calls from, which is not where the browser does. */
export const PROXY_ADDRESS = "127.0.0.2";

interface NginxOptions {
  folder: string;
  port: number;
  upstreams: [number, number];
  certificate: string;
  key: string;
}

/** Runs the configuration in docs/running/operations.md on loopback, with only its ports and paths changed. */
export async function startNginx({ folder, port, upstreams, certificate, key }: NginxOptions) {
  const plainPort = await sparePort();
  let site = /```nginx\n([^]*?)```/.exec(readFileSync(join(packageRoot(), "docs/running/operations.md"), "utf8"))![1]!;
  for (const [written, here] of [
    ["listen 80;", `listen 127.0.0.1:${plainPort};`],
    ["listen 443 ssl;", `listen 127.0.0.1:${port} ssl;`],
    ["127.0.0.1:3000", `127.0.0.1:${upstreams[0]}`],
    ["# server 10.0.0.12:3000", `server 127.0.0.1:${upstreams[1]}`],
    ["/etc/ssl/domains.example/fullchain.pem", `"${certificate}"`],
    ["/etc/ssl/domains.example/privkey.pem", `"${key}"`],
  ] as const) {
    if (!site.includes(written)) throw new Error(`The manual's nginx configuration no longer has "${written}".`);
    site = site.replace(written, here);
  }
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((use) => `${use}_temp_path ${use};`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, "nginx.conf"),
    `daemon off; master_process off; pid nginx.pid; error_log stderr; events {}
     http { access_log off; proxy_bind ${PROXY_ADDRESS}; ${temporary.join(" ")}\n${site}}`,
  );

  const child = spawn("nginx", ["-p", folder, "-c", "nginx.conf", "-e", "stderr"], {
    stdio: ["ignore", "ignore", "pipe"],
  });
  let complaints = "";
  child.stderr.on("data", (text) => (complaints += text));
  const exited = once(child, "close");
  await until(async () => {
    if (child.exitCode !== null) throw new Error(`nginx did not start:\n${complaints}`);
    const socket = connect(port, "127.0.0.1");
    const listening = await once(socket, "connect").catch(() => undefined);
    socket.destroy();
    return listening;
  }, "nginx");
  return { plainPort, stop: () => child.kill() && exited };
}
