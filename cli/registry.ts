import { type Command, InvalidArgumentError } from "commander";
import { Problem } from "@/lib/platform/problem";
import type { SrsCredentials, SrsSettings } from "@/lib/registry/adapters/srs/srs-registry";
import { policyFor } from "@/lib/registry/zones/served-zones";
import { parseRate, parseZone } from "./parse-flags";
import { addCoreConnectionCommand } from "./registry-core";
import { addEppConnectionCommand, asFlagProblem } from "./registry-epp";
import { addConnectionFlags, type ConnectionFlags, loadConnection } from "./srs/connection-flags";
import { storeConnection } from "./store-connection";

interface AddFlags extends ConnectionFlags {
  zone: string;
  protocolVersion?: string;
  requestsPerSecond?: number;
}

export function addRegistryCommands(program: Command): void {
  const add = program
    .command("registry")
    .description("manage the connections to registries")
    .command("add")
    .description("store a connection, or replace a zone's; a new data folder becomes live");
  const srs = add
    .command("srs")
    .description("store a connection to an SRS")
    .requiredOption("--zone <zone>", "the zone that it serves, such as nz", parseZone);
  addConnectionFlags(srs)
    .option("--protocol-version <version>", "the version to send, if not 8.0", parseVersion)
    .option("--requests-per-second <count>", "the registry's rate limit, if not 15", parseRate)
    .action(addSrs);
  addEppConnectionCommand(add);
  addCoreConnectionCommand(add);
}

async function addSrs(flags: AddFlags): Promise<void> {
  const { zone, url, requestsPerSecond } = flags;
  // All of this is checked first, so that a slip does not leave a new live folder behind.
  if (!policyFor("srs", zone)) throw new Problem(`--zone: Rehita has no rules for .${zone} over the SRS. Use nz.`);
  if (new URL(url).protocol !== "https:") throw new Problem("--url: a connection needs the registry's https:// URL.");
  const loaded = await loadConnection(flags).catch(asFlagProblem);
  const { registrarId, certificate, timeoutMs, allowLegacy } = loaded;
  const registryKeys = loaded.registryKeys.map((key) => key.armor());
  const version = flags.protocolVersion;
  const settings: SrsSettings = { url, registrarId, registryKeys, certificate, timeoutMs, allowLegacy, version };
  const credentials: SrsCredentials = { signingKey: loaded.signingKey.armor() };

  await storeConnection({ zone, name: new URL(url).host, protocol: "srs", settings, credentials, requestsPerSecond });
}

function parseVersion(version: string): string {
  if (/^\d{1,3}\.\d{1,3}$/.test(version)) return version;
  throw new InvalidArgumentError("It must be like 8.0.");
}
