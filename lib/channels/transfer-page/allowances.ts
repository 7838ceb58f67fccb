import { networkOf } from "@/lib/platform/abuse/client-address";
import { type Allowance, isTooManyTries, spend } from "@/lib/platform/abuse/limit";
import type { Platform } from "@/lib/platform/platform";

type GiveBack = () => Promise<void>;

const hourly = (name: string, key: string, tries: number): Allowance => ({ name, key, tries, minutes: 60 });

/**
 * Counts a try at something that is one person's, though anyone can name it. Strangers who use up what everybody
 * shares leave each address a couple of tries of its own, so they slow each other and cannot shut its owner out.
 */
async function spendShared(platform: Platform, shared: Allowance, network: string): Promise<GiveBack> {
  try {
    return await spend(platform, [shared]);
  } catch (error) {
    if (!isTooManyTries(error)) throw error;
    return spend(platform, [hourly(`${shared.name}, under pressure`, `${shared.key} ${network}`, 2)]);
  }
}

export async function spendNewDraft(platform: Platform, address: string): Promise<void> {
  await spend(platform, [hourly("transfer drafts by address", networkOf(address), 60)]);
}

/** Give it back when the code proves right, or the registry gives no answer. */
export async function spendUdaiCheck(platform: Platform, address: string, name: string): Promise<GiveBack> {
  const network = networkOf(address);
  await spend(platform, [hourly("UDAI checks by address", network, 60)]);
  const own = await spend(platform, [
    { name: "UDAI checks by domain and address", key: `${name} ${network}`, tries: 5, minutes: 15 },
  ]);
  const shared = await spendShared(platform, hourly("UDAI checks by domain", name, 20), network);
  return async () => {
    await own();
    await shared();
  };
}

/** `fingerprints` are those of the draft's UDAIs, so that one good code cannot be used to mail the world. */
export async function spendMailedCode(
  platform: Platform,
  address: string,
  email: string,
  fingerprints: string[],
): Promise<void> {
  const network = networkOf(address);
  await spend(platform, [
    hourly("transfer codes by address", network, 20),
    hourly("transfer codes by email and address", `${email} ${network}`, 5),
    ...fingerprints.map((fingerprint) => hourly("transfer codes by UDAI", fingerprint, 10)),
  ]);
  await spendShared(platform, hourly("transfer codes by email", email, 10), network);
}
