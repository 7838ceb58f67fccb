import type { Command } from "commander";
import { Problem } from "@/lib/platform/problem";
import { corePolicy } from "@/lib/registry/adapters/core/core-policy";
import { coreSetup } from "@/lib/registry/adapters/core/setup";
import { addCoreFlags, type CoreFlags, loadCoreKeys } from "./core/connection-flags";
import { parseRate, parseZone } from "./parse-flags";
import { asFlagProblem } from "./registry-epp";
import { storeConnection } from "./store-connection";

interface AddFlags extends CoreFlags {
  zone: string;
  unitPrice: string;
  requestsPerSecond?: number;
}

export function addCoreConnectionCommand(add: Command): void {
  const core = add
    .command("core")
    .description("store a connection to a CORE registry")
    .requiredOption("--zone <zone>", "the zone that it serves: test", parseZone);
  addCoreFlags(core)
    .option("--unit-price <dollars>", "what one of the registry's billing units costs", "1.00")
    .option("--requests-per-second <count>", "the registry's rate limit, if not 200", parseRate)
    .action(addCore);
}

async function addCore(flags: AddFlags): Promise<void> {
  const { zone, host, registrarId, unitPrice, listen, requestsPerSecond } = flags;
  // All of this is checked first, so that a slip does not leave a new live folder behind.
  if (zone !== corePolicy.zone) throw new Problem(`--zone: Rehita has no rules for .${zone} over CORE. Use test.`);
  const { signingKey, registryKeys } = await loadCoreKeys(flags).catch(asFlagProblem);
  const values = {
    ...{ host, registrarId, unitPrice },
    port: String(flags.port),
    timeout: String(flags.timeout),
    listen: listen && `${listen.host}:${listen.port}`,
    registryKeys: registryKeys.map((key) => Buffer.from(key.armor()).toString("base64")).join(),
  };
  const read = await coreSetup.readSettings(values).catch(asFlagProblem);
  const credentials = { signingKey: signingKey.armor() };
  await storeConnection({ ...read, zone, protocol: "core", credentials, requestsPerSecond });
  if (!listen) console.error("Without --listen, nothing will tell you that another registrar wants a domain.");
}
