import { z } from "zod";
import { type Routine as RoutineRow, toJson } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import type { Lane } from "./lanes";

export type Run = Pick<RoutineRow, "ranFor" | "failure">;

const storedRuns = z.record(z.string(), z.object({ ranFor: z.string().nullable(), failure: z.string().nullable() }));

/** The last run in each lane, by its id. */
export function runsOf(row: RoutineRow | null): Record<string, Run | undefined> {
  return storedRuns.parse(row?.lanes ?? {});
}

/** Stores these runs, forgets lanes that have gone, and sums up the rest as the routine's own standing. */
export async function noteRuns(
  { db, clock }: Platform,
  name: string,
  lanes: Lane[],
  latest: Record<string, Run>,
): Promise<void> {
  await db.$transaction(async (tx) => {
    await tx.routine.createMany({ data: { name }, skipDuplicates: true });
    await tx.$executeRaw`SELECT FROM "Routine" WHERE name = ${name} FOR UPDATE`;
    const runs = { ...runsOf(await tx.routine.findUnique({ where: { name } })), ...latest };
    const [night = null, ...otherNights] = new Set(lanes.map(({ id }) => runs[id]?.ranFor ?? null));
    const failures = lanes.flatMap(({ id, name: whose }) => {
      const failure = runs[id]?.failure;
      return failure ? [whose ? `${whose}: ${failure}` : failure] : [];
    });
    await tx.routine.update({
      where: { name },
      data: {
        lanes: toJson(Object.fromEntries(lanes.map(({ id }) => [id, runs[id]]))),
        ranFor: otherNights.length > 0 ? null : night,
        ranAt: clock.real(),
        failure: [...new Set(failures)].join(" ") || null,
      },
    });
  });
}
