import { Problem } from "@/lib/platform/problem";
import { coreSetup } from "./adapters/core/setup";
import { eppSetup } from "./adapters/epp/setup";
import { srsSetup } from "./adapters/srs/setup";
import type { ConnectionSetup } from "./connection-setup";

export const setups: ReadonlyMap<string, ConnectionSetup> = new Map([
  ["epp", eppSetup],
  ["srs", srsSetup],
  ["core", coreSetup],
]);

export function setupFor(protocol: string): ConnectionSetup {
  const setup = setups.get(protocol);
  if (!setup) throw new Problem(`This release does not speak "${protocol}".`);
  return setup;
}
