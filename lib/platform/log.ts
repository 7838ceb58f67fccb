import { type DestinationStream, type Logger, pino } from "pino";
import type { Config } from "./config";

export type Log = Logger;

const secretFields = ["password", "passphrase", "udai", "UDAI", "transferCode", "privateKey", "token"];

/** JSON lines on standard error, which leaves standard output to a command's result. */
export function createLog(
  name: string,
  level: Config["logLevel"],
  destination: DestinationStream = process.stderr,
): Log {
  return pino(
    {
      name,
      level,
      base: { pid: process.pid },
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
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
