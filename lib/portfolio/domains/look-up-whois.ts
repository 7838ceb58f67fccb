import type { Whois } from "@/lib/registry/model";
import { requireName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { LOOK_UP_SECONDS, unlessSlow } from "@/lib/registry/patience";

/** Asks the registry. Undefined when the name is not registered. */
export async function lookUpWhois({ db, registries }: Portal, typed: string): Promise<Whois | undefined> {
  const { name, connectionId } = await requireName(db, typed);
  return unlessSlow((await registries.get(connectionId)).whois(name), LOOK_UP_SECONDS);
}
