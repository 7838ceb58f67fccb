import { Problem } from "@/lib/platform/problem";
import { readPublicKeys } from "@/lib/registry/protocols/pgp";
import { addAgentKeys } from "@/sandbox/core/accounts";
import { registrarOf, REGISTRY_ID, saveRegistrar } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { accounts } from "@/sandbox/setup/accounts";
import { actAs } from "./act-as";

/** The registry adds a key to our registrar's account, beside those that it holds. */
export async function addRegistrarKey(tx: Transaction, armoured: string): Promise<{ keys: number }> {
  const given = await readPublicKeys(armoured).catch((error: Error) => {
    throw new Problem(error.message);
  });
  // Only CORE's keys are DSA.
  if (given.every((key) => key.getAlgorithmInfo().algorithm === "dsa"))
    return addAgentKeys(
      tx,
      given.map((key) => key.armor()),
    );
  const held = registrarOf(tx, accounts.registrar.id);
  const publicKeys = [...new Set([...held.publicKeys, ...given.map((key) => key.armor())])];
  if (publicKeys.length > held.publicKeys.length) {
    await saveRegistrar(tx, held.id, { ...held, publicKeys }, actAs(tx, REGISTRY_ID, "Key added").audit);
  }
  return { keys: publicKeys.length };
}
