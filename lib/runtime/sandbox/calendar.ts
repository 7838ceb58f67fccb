import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { exclusively } from "@/lib/platform/exclusively";
import { Problem } from "@/lib/platform/problem";
import { isSandbox } from "@/lib/platform/sandbox";
import { spellCount } from "@/lib/platform/spell-count";
import type { Portal } from "@/lib/registry/operations/portal";
import { drain } from "@/lib/registry/operations/run-batch";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { type Routine, runIfDue } from "@/lib/registry/routines/routine";
import { routines } from "@/lib/runtime/routines/routines";
import { control } from "./control";

export const CALENDAR_LOCK = "sandbox calendar";

const MAX_DAYS = 3_660;
/** The sandbox registry goes no further. */
const MAX_OFFSET_DAYS = 36_500;
const daysMessage = `Enter a whole number of days, from 1 to ${MAX_DAYS}.`;

export const calendarMoveInput = z.object({
  days: z.coerce.number(daysMessage).int(daysMessage).min(1, daysMessage).max(MAX_DAYS, daysMessage),
});

export interface SandboxCalendar {
  /** Business time, as ISO text. */
  now: string;
  /** How far it is ahead of real time. */
  offsetDays: number;
  /** How many days the worker has still to move it. */
  daysToGo: number;
}

export async function readCalendar({ db, clock }: Portal): Promise<SandboxCalendar> {
  const { calendarOffsetDays, calendarTargetDays } = await db.installation.findFirstOrThrow();
  const now = (await clock.now()).toISOString();
  return { now, offsetDays: calendarOffsetDays, daysToGo: Math.max(calendarTargetDays - calendarOffsetDays, 0) };
}

export async function isCalendarMoving(portal: Portal): Promise<boolean> {
  return (await readCalendar(portal)).daysToGo > 0;
}

async function registryOffsetDays(portal: Portal): Promise<number> {
  return z.object({ offsetDays: z.int() }).parse(await control(portal, "GET", "/state")).offsetDays;
}

/** Asks the worker to move the calendar. It cannot be moved back. */
export async function moveCalendar(
  portal: Portal,
  actor: Actor,
  { days }: z.output<typeof calendarMoveInput>,
): Promise<SandboxCalendar> {
  if (!(await isSandbox(portal))) throw new Problem("Only a sandbox's calendar can be moved.");
  // The registry's may have been moved a moment ago, and ours have yet to follow.
  const from = await registryOffsetDays(portal);
  if (from + days > MAX_OFFSET_DAYS) {
    throw new Problem(`The calendar can move only ${spellCount(MAX_OFFSET_DAYS - from, "day")} more.`, {
      field: "days",
    });
  }
  const at = await portal.clock.now();
  await portal.db.$transaction(async (tx) => {
    const moved = await tx.$executeRaw`
      UPDATE "Installation" SET "calendarTargetDays" = GREATEST("calendarOffsetDays", ${from}) + ${days}
      WHERE "calendarTargetDays" <= "calendarOffsetDays"`;
    if (moved === 0) throw new Problem("The calendar is moving already. Wait for it to stop.", { field: "days" });
    const summary = `Moved the sandbox's calendar on by ${spellCount(days, "day")}`;
    await audit(tx, { at, actor, event: "sandbox.calendar", subject: "sandbox", summary });
  });
  return readCalendar(portal);
}

/** Sets the date on both sides, the registry's first, so that a crash between them is made good by doing it again. */
export async function setCalendar(portal: Portal, offsetDays: number): Promise<void> {
  await control(portal, "POST", "/calendar", { offsetDays });
  await portal.db.installation.updateMany({ data: { calendarOffsetDays: offsetDays } });
}

/** Runs these if they are due, and then the journal. Gives the reason for each that a registry held up. */
export async function runRoutines(portal: Portal, chosen: Routine[], signal: AbortSignal): Promise<string[]> {
  const heldUp: string[] = [];
  for (const routine of chosen) {
    await runIfDue(portal, routine, signal, "wait").catch((error: unknown) => {
      // Days go by for a registry that is down, too.
      if (!isRegistryUnavailable(error)) throw error;
      heldUp.push(error.message);
    });
  }
  await drain(portal, signal);
  return heldUp;
}

/** Runs what the portal would have run on a day that the calendar has just reached. */
export async function workTheDay(portal: Portal, signal: AbortSignal): Promise<void> {
  const daily = routines.filter(({ eachSandboxDay }) => eachSandboxDay);
  await runRoutines(portal, daily, signal);
}

/** Keeps the calendar with the registry's, and moves both to where they were asked to go. */
export async function followCalendar(portal: Portal, signal: AbortSignal): Promise<void> {
  const { offsetDays, daysToGo } = await readCalendar(portal);
  if (daysToGo === 0 && offsetDays === (await registryOffsetDays(portal))) return;
  await exclusively(portal, CALENDAR_LOCK, "skip", () => walkCalendar(portal, signal));
}

/** The same, for whoever holds the lock. It goes a day at a time. */
export async function walkCalendar(portal: Portal, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const { offsetDays, daysToGo } = await readCalendar(portal);
    const theirs = await registryOffsetDays(portal);
    if (theirs !== offsetDays) await jumpTo(portal, theirs);
    else if (daysToGo > 0) await setCalendar(portal, offsetDays + 1);
    else return;
    await workTheDay(portal, signal);
  }
}

/** The registry has already lived those days, so ours catches up in one step, as a portal that was stopped would. */
async function jumpTo({ db }: Portal, offsetDays: number): Promise<void> {
  await db.$executeRaw`
    UPDATE "Installation" SET "calendarOffsetDays" = ${offsetDays}, "calendarTargetDays" =
      CASE WHEN "calendarTargetDays" > "calendarOffsetDays" THEN "calendarTargetDays" ELSE ${offsetDays} END`;
}
