import type { DestinationStream } from "pino";
import { NZ_TIME_ZONE } from "./calendar";

/** A registry that is down fails every few seconds, and would soon fill the screen. */
const REPEAT_AFTER_MS = 10 * 60_000;

const labels: Record<string, string> = { warn: "Warning: ", error: "Error: ", fatal: "Error: " };
const ownFields = ["level", "priority", "time", "pid", "hostname", "msg", "err"];
const timeOfDay = new Intl.DateTimeFormat("en-NZ", { timeZone: NZ_TIME_ZONE, timeStyle: "medium", hourCycle: "h23" });

interface Entry extends Record<string, unknown> {
  level: string;
  time: string;
  msg?: string;
  err?: string | { message: string; stack?: string };
}

/** What a registry or a user wrote must not be able to steer a terminal. */
export const inOneLine = (text: string): string => text.replace(/\p{Cc}+/gu, " ").trim();

/** Returns to the start of the line, and wipes any progress that is shown there. */
export const WIPE_LINE = "\r\x1b[K";

/** Turns the entries of the log with this name into words. A warning that repeats is shown once in ten minutes. */
export function inWords(logName: string, terminal: DestinationStream): DestinationStream {
  const shownAt = new Map<string, number>();
  return {
    write(line) {
      const entry = JSON.parse(line) as Entry;
      const at = Date.parse(entry.time);
      const words = describe(entry, logName);
      for (const [earlier, then] of shownAt) if (at - then >= REPEAT_AFTER_MS) shownAt.delete(earlier);
      if (shownAt.has(words)) return;
      if (entry.level in labels) shownAt.set(words, at);
      terminal.write(`${WIPE_LINE}${timeOfDay.format(at)} ${words}\n`);
    },
  };
}

function describe(entry: Entry, logName: string): string {
  const { level, msg = "", err, detail, reason } = entry;
  const cause = typeof err === "object" ? err.message : (err ?? detail ?? reason);
  const headline = typeof cause === "string" && cause !== msg ? `${msg.replace(/\.$/, "")}: ${cause}` : msg;
  // A warning's ids and timings differ each time, and tell a person nothing. Its name is that of a routine.
  const fields = Object.entries(entry)
    .filter(([field]) => (level === "warn" ? field === "name" : !ownFields.includes(field)))
    .filter(([field, value]) => value !== cause && !(field === "name" && value === logName))
    .map(([field, value]) => `${field}: ${typeof value === "string" ? value : JSON.stringify(value)}`);
  const stack = level !== "warn" && typeof err === "object" ? (err.stack?.match(/^ +at .*/gm) ?? []) : [];
  return [`${labels[level] ?? ""}${headline}${fields.length > 0 ? ` (${fields.join(", ")})` : ""}`, ...stack]
    .map(inOneLine)
    .join("\n    ");
}
