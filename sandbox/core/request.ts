import { type Payload, readFlag } from "@/lib/registry/protocols/core";
import type { Actor } from "@/sandbox/engine/model";
import type { Scope } from "@/sandbox/engine/scope";
import type { Account, Officer } from "./accounts";
import { type Answer, badValue } from "./refusal";

/** A request whose keys and signature have been checked. */
export interface Request {
  tx: Scope;
  payload: Payload;
  actor: Actor;
  account: Account;
  /** Who signed it. */
  officer: Officer;
}

export type Handler = (request: Request) => Promise<Answer>;

export function flagOf(payload: Payload, key: string): boolean | undefined {
  const flag = readFlag(payload.get(key));
  if (flag === undefined && payload.get(key) !== undefined) throw badValue(key, "must be yes or no");
  return flag;
}

export function choiceOf(payload: Payload, key: string, choices: readonly string[]): string | undefined {
  const choice = payload.get(key)?.toLowerCase();
  if (choice !== undefined && !choices.includes(choice)) throw badValue(key, `must be one of ${choices.join(", ")}`);
  return choice;
}
