import type { Command } from "commander";
import { withConnection } from "@/lib/platform/postgres/connect";
import { Problem } from "@/lib/platform/problem";
import { type Check, checksOf } from "@/lib/runtime/doctor/checks";
import { examine } from "@/lib/runtime/doctor/examine";
import { exitStatus } from "./exit-status";
import { blameDisk, withDisk } from "./full-disk";
import { say } from "./start/progress";
import type { Service } from "./start/serve";
import { reachDatabase, requireDatabase, withService } from "./with-database";

const labels: Record<Check["status"], string> = { ok: "ok", warning: "WARNING", failed: "FAILED" };

export function addDoctorCommand(program: Command): void {
  program
    .command("doctor")
    .description("check Node, the disk, the database, keys, certificates, clock, mail and each connection")
    .option("--json", "print the checks as JSON")
    .addHelpText("after", "\nExit status: 0 nothing failed, 1 a check failed, 3 the database cannot be reached.")
    .action(({ json }: { json?: boolean }) =>
      withService(async (service) => {
        const { checks, status } = await Promise.race([runChecks(service), service.lifetime.ended()]);
        if (json) say(JSON.stringify({ ok: status === exitStatus.done, checks }, null, 2));
        else for (const check of checks) say(describe(check));
        process.exitCode = status;
      }),
    );
}

async function runChecks(service: Service): Promise<{ checks: Check[]; status: number }> {
  const { config, log } = service;
  requireDatabase(config);
  let databaseUrl: string;
  try {
    databaseUrl = await reachDatabase(service);
    await withConnection(databaseUrl, (client) => client.query("SELECT"));
  } catch (error) {
    const detail = error instanceof Problem ? withDisk(error) : blameDisk(error);
    if (!detail) throw error;
    return { checks: [checksOf("database").failed(detail)], status: exitStatus.noAnswer };
  }
  const checks = await examine({ config, databaseUrl, log });
  return { checks, status: checks.some(({ status }) => status === "failed") ? exitStatus.refused : exitStatus.done };
}

function describe({ area, status, detail }: Check): string {
  // What a server says must not be able to steer a terminal.
  return `${labels[status].padEnd(8)} ${area.padEnd(13)} ${detail.replace(/\p{Cc}+/gu, " ")}`;
}
