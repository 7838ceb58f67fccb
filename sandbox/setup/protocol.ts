import { existsSync } from "node:fs";
import { join } from "node:path";
import { Problem } from "@/lib/platform/problem";
import { readText, writeAtomically } from "./keys";

export const nzProtocols = ["srs", "epp"] as const;
/** How the sandbox serves .nz. */
export type NzProtocol = (typeof nzProtocols)[number];

const fileIn = (folder: string): string => join(folder, "protocol");

/** The folder's own protocol, or for a new folder the one asked for. Its domains could not survive a change. */
export function chooseProtocol(folder: string, asked: NzProtocol | undefined): NzProtocol {
  const remembered = rememberedIn(folder);
  if (remembered && asked && asked !== remembered) {
    throw new Problem(
      `This sandbox serves .nz over ${remembered.toUpperCase()}, and cannot change to ${asked.toUpperCase()}. ` +
        "Leave out --protocol, or set REHITA_DATA_DIR to a new folder.",
    );
  }
  return remembered ?? asked ?? "srs";
}

export function rememberProtocol(folder: string, protocol: NzProtocol): void {
  writeAtomically(fileIn(folder), `${protocol}\n`);
}

function rememberedIn(folder: string): NzProtocol | undefined {
  if (existsSync(fileIn(folder))) return readText(fileIn(folder)).trim() === "epp" ? "epp" : "srs";
  // A folder from before there was a choice.
  return existsSync(join(folder, "connections.json")) ? "srs" : undefined;
}
