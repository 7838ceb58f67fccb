import { fstatSync } from "node:fs";
import { hostname } from "node:os";
import { isatty } from "node:tty";
import { type DestinationStream, type Logger, pino } from "pino";
import type { Config } from "./config";
import { inWords } from "./terminal-log";

export type Log = Logger;

const secretFields = ["password", "passphrase", "udai", "UDAI", "transferCode", "privateKey", "token"];

/** Syslog's severities (RFC 5424). */
const priorities: Record<string, number> = { trace: 7, debug: 7, info: 6, warn: 4, error: 3, fatal: 2 };

/** journald, and `logger --prio-prefix`, take a line's priority from a prefix such as <4>, and strip it. */
export function withPriorityPrefix(destination: DestinationStream): DestinationStream {
  return { write: (line) => destination.write(`<${/"priority":(\d)/.exec(line)?.[1] ?? 6}>${line}`) };
}

function standardError(name: string): DestinationStream {
  if (isatty(2)) return inWords(name, process.stderr);
  // systemd names the stream that it gave us. A child inherits the name, even if its output goes elsewhere.
  const stream = process.env.JOURNAL_STREAM ? fstatSync(2, { bigint: true }) : undefined;
  const isJournal = stream && process.env.JOURNAL_STREAM === `${stream.dev}:${stream.ino}`;
  return isJournal ? withPriorityPrefix(process.stderr) : process.stderr;
}

/** JSON lines on standard error, or words if that is a terminal. It leaves standard output to a command's result. */
export function createLog(
  name: string,
  level: Config["logLevel"],
  destination: DestinationStream = standardError(name),
): Log {
  return pino(
    {
      name,
      level,
      base: { pid: process.pid, hostname: hostname() },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label, priority: priorities[label] }) },
      redact: { paths: secretFields.flatMap((field) => [field, `*.${field}`, `*.*.${field}`]), censor: "[hidden]" },
      // Drivers hang the failed query's values on their errors, so only the text and the stack are kept.
      serializers: {
        err: (error: unknown) =>
          error instanceof Error ? { type: error.name, message: error.message, stack: error.stack } : String(error),
      },
    },
    destination,
  );
}

/** Turns what a library prints, over many lines and with an error's every field, into one line of the log. */
export function logConsole(log: Log, target: Pick<Console, "error" | "warn" | "log"> = console): void {
  // Its chatter, such as Next.js's "Running next.config", is of use only in debugging.
  for (const [method, level] of [
    ["error", "error"],
    ["warn", "warn"],
    ["log", "debug"],
  ] as const) {
    target[method] = (...parts: unknown[]) => {
      const err = parts.find((part) => part instanceof Error);
      const words = parts.filter((part) => typeof part === "string").join(" ");
      log[level](err ? { err } : {}, "%s", err?.message ?? words);
    };
  }
}
