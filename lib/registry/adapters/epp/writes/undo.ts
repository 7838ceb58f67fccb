// An edit's last command is the one that changes the domain. These are the steps that have to come before it.
import { spellList } from "@/lib/platform/spell-count";
import { hasStatus, lockStatuses, readAddresses } from "@/lib/registry/adapters/epp/from-wire";
import { Refusal } from "@/lib/registry/adapters/faults";
import type { Attempt } from "./attempt";
import { glueChange } from "./hosts";

export const UPDATE_LOCK = { statuses: [{ status: lockStatuses.update }] };

async function unlessRefused(work: Promise<unknown>): Promise<void> {
  await work.catch((error: unknown) => {
    if (!(error instanceof Refusal)) throw error;
  });
}

const spell = (addresses: string[]): string => spellList(addresses) || "no address";

/** `before` is null for a host that the write made. */
async function undoHost(attempt: Attempt, name: string, before: string[] | null): Promise<string[]> {
  const found = await attempt.objects.host(name);
  const command = found && (before ? glueChange(found, before) : ({ type: "host:delete", name } as const));
  if (!command) return [];
  await unlessRefused(attempt.send(command));
  const held = await attempt.objects.host(name);
  if (!held || (before && !glueChange(held, before))) return [];
  const now = spell(readAddresses(held.addresses));
  return [before ? `${name} now has ${now}, in place of ${spell(before)}.` : `The host ${name} was made, with ${now}.`];
}

async function undoUnlock(attempt: Attempt, name: string): Promise<string[]> {
  const isOpen = async (): Promise<boolean> => {
    const info = await attempt.objects.ourDomain(name);
    return info !== undefined && !hasStatus(info, lockStatuses.update);
  };
  if (!(await isOpen())) return [];
  await unlessRefused(attempt.send({ type: "domain:update", name, add: UPDATE_LOCK }));
  return (await isOpen()) ? ["The domain's lock against changes is off."] : [];
}

/** Puts back what this try or an earlier one changed. It gives a sentence for each thing that it could not. */
export async function undoSteps(attempt: Attempt, domainName: string): Promise<string[]> {
  const { hostsBefore = {}, unlocked } = attempt.progress;
  const left: string[] = [];
  for (const [host, before] of Object.entries(hostsBefore)) left.push(...(await undoHost(attempt, host, before)));
  return unlocked ? [...left, ...(await undoUnlock(attempt, domainName))] : left;
}
