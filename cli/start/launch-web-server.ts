import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { packageRoot } from "@/lib/platform/package-root";
import { secretFilePaths } from "@/lib/platform/secret-files";
import { requireFreePort } from "./address";
import { PartStopped, type Service } from "./serve";

const PATIENCE_MS = 12_000;

/** Runs the web server in a process of its own, so that the worker never holds up a page. */
export async function launchWebServer(service: Service, databaseUrl: string, dev: boolean): Promise<void> {
  const { config, lifetime } = service;
  await requireFreePort(config);
  const child = await lifetime.start(
    () =>
      fork(join(packageRoot(), "dist/web-server.js"), {
        cwd: packageRoot(),
        stdio: ["ignore", "inherit", "inherit", "ipc"],
        env: {
          ...process.env,
          ...secretFilePaths(process.env),
          NODE_ENV: dev ? "development" : "production",
          NEXT_TELEMETRY_DISABLED: "1",
          DATABASE_URL: databaseUrl,
          DATABASE_URL_FILE: "",
          // Given in full, since the process runs in another folder.
          REHITA_DATA_DIR: config.dataDir,
          REHITA_MASTER_KEY_FILE: config.masterKeyFile,
          HOST: config.host,
          PORT: String(config.port),
        },
      }),
    async (running) => {
      if (running.exitCode !== null || running.signalCode !== null) return;
      if (running.connected) running.disconnect();
      const deadline = setTimeout(() => running.kill("SIGKILL"), PATIENCE_MS);
      await once(running, "exit");
      clearTimeout(deadline);
    },
  );
  child.on("exit", (code, signal) =>
    lifetime.fail(new PartStopped(`The web server stopped unexpectedly (${signal ?? `exit status ${code}`}).`)),
  );
  await Promise.race([once(child, "message"), lifetime.ended()]);
}
