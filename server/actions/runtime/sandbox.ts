"use server";

import { calendarMoveInput, moveCalendar } from "@/lib/runtime/sandbox/calendar";
import { faultsFormInput, setFaults } from "@/lib/runtime/sandbox/faults";
import { rivalAnswerInput, rivalAnswers, rivalTakes, rivalTakesInput } from "@/lib/runtime/sandbox/rival";
import { staffAction } from "@/server/staff-action";

export const advance = staffAction("sandbox:control", calendarMoveInput, moveCalendar);
export const saveFaults = staffAction("sandbox:control", faultsFormInput, setFaults);
export const answerAsRival = staffAction("sandbox:control", rivalAnswerInput, rivalAnswers);
export const giveToRival = staffAction("sandbox:control", rivalTakesInput, rivalTakes);
