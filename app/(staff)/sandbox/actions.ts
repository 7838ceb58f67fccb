"use server";

import { staffAction } from "@/app/_server/staff-action";
import { calendarMoveInput, moveCalendar } from "@/lib/sandbox/calendar";
import { faultsInput, setFaults } from "@/lib/sandbox/faults";
import { rivalTakes, rivalTakesInput } from "@/lib/sandbox/rival";

export const advance = staffAction("sandbox:control", calendarMoveInput, moveCalendar);
export const saveFaults = staffAction("sandbox:control", faultsInput, setFaults);
export const giveToRival = staffAction("sandbox:control", rivalTakesInput, rivalTakes);
