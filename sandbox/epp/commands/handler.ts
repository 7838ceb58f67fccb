import type { CommandType, EppCommand } from "@/lib/registry/protocols/epp";
import type { Actor } from "@/sandbox/engine/model";
import type { ObjectRules } from "@/sandbox/engine/policies/object-rules";
import type { Scope } from "@/sandbox/engine/scope";
import type { Zone } from "@/sandbox/engine/zones";
import type { Limits } from "@/sandbox/epp/limits";
import { EppRefusal, type Reply } from "@/sandbox/epp/results";

export interface Call {
  tx: Scope;
  actor: Actor;
  limits: Limits;
}

/** Those that are about the registry, and not about the session. */
export type RegistryCommand = Exclude<CommandType, "login" | "logout">;

export type Handlers<Type extends RegistryCommand> = {
  [Each in Type]: (call: Call, command: EppCommand<Each>) => Promise<Reply>;
};

/** For a check that no zone has a say in. */
const USUAL_PER_CHECK = 15;

/** The most generous of these zones decides. */
export function requireFewToCheck(zones: readonly Zone[], kind: keyof ObjectRules["perCheck"], count: number): void {
  const limits = zones.flatMap(({ objects }) => objects?.perCheck[kind] ?? []);
  const most = limits.length > 0 ? Math.max(...limits) : USUAL_PER_CHECK;
  if (count > most) throw new EppRefusal(2306, `A check is limited to ${most} ${kind}`);
}
