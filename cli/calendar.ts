import type { Command } from "commander";
import { Problem } from "@/lib/platform/problem";
import { spellCount } from "@/lib/platform/spell-count";
import { spellDate } from "@/lib/platform/spell-date";
import type { Portal } from "@/lib/registry/operations/portal";
import { advanceCalendar } from "@/lib/runtime/sandbox/advance-calendar";
import { calendarMoveInput, readCalendar } from "@/lib/runtime/sandbox/calendar";
import { commandActor } from "./command-actor";
import { exitStatus } from "./exit-status";
import { parseWith } from "./parse-flags";
import { say, whileShowing } from "./start/progress";
import { withSandboxPortal } from "./with-sandbox-portal";

const statuses = `
Exit status: 0 done, 2 bad input or a live portal and nothing done, 3 the move
began but some work is left for the portal to do when it can.`;

export function addCalendarCommands(program: Command): void {
  program
    .command("calendar")
    .description("work with a sandbox's calendar")
    .command("advance")
    .description("move the portal's and the registry's date on, and run all that falls due")
    .argument("<days>", "how many days", parseDays)
    .addHelpText("after", statuses)
    .action(async (days: number) => {
      process.exitCode = await withSandboxPortal((portal, signal) => advance(portal, days, signal));
    });
}

function parseDays(typed: string): number {
  // The form's schema would take 0x10 and 1e2.
  return parseWith(calendarMoveInput)({ days: /^\d+$/.test(typed) ? typed : NaN }).days;
}

async function advance(portal: Portal, days: number, signal: AbortSignal): Promise<number> {
  async function progress(): Promise<string> {
    const { daysToGo } = await readCalendar(portal);
    return daysToGo > 0 ? `Moving the calendar… ${spellCount(daysToGo, "day")} to go` : "Running what is due…";
  }
  let asked = false;
  const heldUp = await whileShowing(progress, () =>
    advanceCalendar(portal, commandActor, { days, signal, onAsked: () => (asked = true) }),
  ).catch((error: unknown) => {
    // Once it has begun, no failure may say that nothing was done.
    if (asked && error instanceof Problem) return [error.message];
    throw error;
  });
  say(`The sandbox's date is now ${spellDate(await portal.clock.now())}.`);
  if (heldUp.length === 0) return exitStatus.done;
  console.error(`${[...new Set(heldUp)].join(" ")} The portal will do the rest when it can.`);
  return exitStatus.noAnswer;
}
