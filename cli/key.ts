import { resolve } from "node:path";
import type { Command } from "commander";
import { readConfig } from "@/lib/platform/config";
import { createLog } from "@/lib/platform/log";
import { openDatabaseServer } from "@/lib/runtime/installation/open-database";
import { rotateMasterKey } from "@/lib/runtime/installation/rotate-master-key";
import { commandActor } from "./command-actor";
import { Lifetime } from "./lifetime";
import { requireDatabase } from "./with-database";

export function addKeyCommands(program: Command): void {
  program
    .command("key")
    .description("look after the master key")
    .command("rotate")
    .description("encrypt every stored secret under a new master key; stop the portal first")
    .option("--to <file>", "write the new key here, and leave the present key file as it is")
    .action(rotate);
}

// Not through withPortal, which would refuse the key that an unfinished rotation has left behind.
async function rotate({ to }: { to?: string }): Promise<void> {
  const config = readConfig();
  requireDatabase(config);
  const lifetime = new Lifetime(createLog("rehita", config.logLevel));
  try {
    const server = await lifetime.start(
      () => openDatabaseServer(config),
      (started) => started.close(),
    );
    const options = { databaseUrl: server.url, keyFile: config.masterKeyFile, to: to && resolve(to) };
    const { keyId, newKeyFile, oldKeyFile, counts } = await Promise.race([
      rotateMasterKey(options, commandActor),
      lifetime.ended(),
    ]);
    console.log(counts ? `Encrypted ${counts.resealed} stored secrets again.` : "Finished an earlier rotation.");
    if (counts?.unreadable) console.log(`${counts.unreadable} more could not be read, and are as they were.`);
    console.log(`The master key is now ${keyId}, in ${newKeyFile}. Keep a copy, and give it to every machine.`);
    if (to) console.log("Point REHITA_MASTER_KEY_FILE at it before you start Rehita.");
    console.log(`Earlier backups need the old key, in ${oldKeyFile}. Move it somewhere safe.`);
  } finally {
    await lifetime.close();
  }
}
