import { z } from "zod";
import { drain } from "@/lib/operations/run-batch";
import { type Actor, audit } from "@/lib/platform/audit";
import { exclusively } from "@/lib/platform/exclusively";
import { Problem } from "@/lib/platform/problem";
import { spellCount } from "@/lib/platform/spell-count";
import type { Portal } from "@/lib/portal";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { runIfDue } from "@/lib/routines/routine";
import { routines } from "@/lib/routines/routines";
import { control, isSandbox } from "./control";

export const CALENDAR_MOVING = `SELECT FROM "Installation" WHERE "calendarTargetDays" > "calendarOffsetDays"`;

const MAX_DAYS = 3_660;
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

/** Asks the worker to move the calendar. It cannot be moved back. */
export async function moveCalendar(
  portal: Portal,
  actor: Actor,
  { days }: z.output<typeof calendarMoveInput>,
): Promise<SandboxCalendar> {
  if (!(await isSandbox(portal))) throw new Problem("Only a sandbox's calendar can be moved.");
  const at = await portal.clock.now();
  await portal.db.$transaction(async (tx) => {
    const moved = await tx.$executeRaw`
      UPDATE "Installation" SET "calendarTargetDays" = "calendarOffsetDays" + ${days}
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

/** Runs what the portal would have run on a day that the calendar has just reached. */
export async function workTheDay(portal: Portal, signal: AbortSignal): Promise<void> {
  for (const routine of routines.filter(({ eachSandboxDay }) => eachSandboxDay)) {
    // Days go by for a registry that is down, too.
    await runIfDue(portal, routine, signal, "wait").catch((error: unknown) => {
      if (!isRegistryUnavailable(error)) throw error;
    });
  }
  await drain(portal, signal);
}

/** Moves the calendar to where it was asked to go, a day at a time. */
export async function followCalendar(portal: Portal, signal: AbortSignal): Promise<void> {
  if (!(await isCalendarMoving(portal))) return;
  await exclusively(portal, "sandbox calendar", "skip", async () => {
    for (let at; !signal.aborted && (at = await readCalendar(portal)).daysToGo > 0;) {
      await setCalendar(portal, at.offsetDays + 1);
      await workTheDay(portal, signal);
    }
  });
}
