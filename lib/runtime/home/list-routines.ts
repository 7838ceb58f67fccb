import type { Portal } from "@/lib/registry/operations/portal";
import type { Routine } from "@/lib/registry/routines/routine";
import { routines } from "@/lib/runtime/routines/routines";

export interface RoutineRow extends Pick<Routine, "name" | "every"> {
  hasRun: boolean;
  failure: string | null;
}

/** Those that are failing come first. */
export async function listRoutines({ db }: Portal): Promise<RoutineRow[]> {
  const runs = new Map((await db.routine.findMany()).map((run) => [run.name, run]));
  return routines
    .map(({ name, every }) => ({ name, every, hasRun: runs.has(name), failure: runs.get(name)?.failure ?? null }))
    .sort((a, b) => Number(b.failure !== null) - Number(a.failure !== null));
}
