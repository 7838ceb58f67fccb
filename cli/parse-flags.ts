// Readers of the values that several commands take.
import { InvalidArgumentError } from "commander";
import type { z } from "zod";

/** Holds a flag to the rule of a form's field. */
export function parseWith<Value>(schema: z.ZodType<Value>): (typed: unknown) => Value {
  return (typed) => {
    const { success, data, error } = schema.safeParse(typed);
    if (!success) throw new InvalidArgumentError(error.issues[0]?.message ?? "");
    return data;
  };
}

export const parseZone = (typed: string): string => typed.toLowerCase().replace(/^\./, "");

export const addFile = (file: string, files: string[] = []): string[] => [...files, file];

export function parseHost(host: string): string {
  if (/^([\p{L}\p{N}_.-]+|[0-9a-f.]*:[0-9a-f.]*:[0-9a-f:.]*)$/iu.test(host.trim())) return host.trim();
  throw new InvalidArgumentError("It must be a name or an address alone. The port goes in --port.");
}

export function parsePort(port: string): number {
  if (/^\d+$/.test(port) && Number(port) >= 1 && Number(port) <= 65_535) return Number(port);
  throw new InvalidArgumentError("It must be a whole number from 1 to 65535.");
}

export function parseSeconds(seconds: string): number {
  if (Number(seconds) > 0 && Number(seconds) <= 86_400) return Number(seconds);
  throw new InvalidArgumentError("It must be more than 0 seconds, and at most 86400.");
}

export function parseRate(count: string): number {
  if (/^[1-9]\d{0,4}$/.test(count)) return Number(count);
  throw new InvalidArgumentError("It must be a whole number, from 1 to 99999.");
}
