import type { EppCommand } from "@/lib/registry/protocols/epp";
import type { Reply } from "@/sandbox/epp/results";
import { contactCommands } from "./contacts";
import { domainReads } from "./domain-reads";
import { domainWrites } from "./domain-writes";
import type { Call, Handlers, RegistryCommand } from "./handler";
import { hostCommands } from "./hosts";
import { pollCommands } from "./poll";
import { transferCommands } from "./transfers";
import { zoneCommands } from "./zones";

const handlers: Handlers<RegistryCommand> = {
  ...domainReads,
  ...domainWrites,
  ...transferCommands,
  ...contactCommands,
  ...hostCommands,
  ...pollCommands,
  ...zoneCommands,
};

export function runCommand<Type extends RegistryCommand>(
  call: Call,
  type: Type,
  command: EppCommand<Type>,
): Promise<Reply> {
  return handlers[type](call, command);
}
