import { readFile } from "node:fs/promises";
import { readSandboxConnections } from "@/lib/platform/sandbox";
import { asRegistry, type RegistryAccount } from "@/lib/registry/adapters/srs/registry-account";
import type { Portal } from "@/lib/registry/operations/portal";

/** Signs as the sandbox registry's own account. A live portal has no such account, and is refused. */
export async function atDesk<Result>(
  portal: Portal,
  work: (account: RegistryAccount) => Promise<Result>,
): Promise<Result> {
  const { url, certificate, verify, accounts } = (await readSandboxConnections(portal)).srs;
  const options = {
    url,
    id: accounts.registry.id,
    certificate: await readFile(certificate, "utf8"),
    signingKey: await readFile(accounts.registry.sign, "utf8"),
    registryKey: await readFile(verify, "utf8"),
  };
  return asRegistry(options, work);
}
