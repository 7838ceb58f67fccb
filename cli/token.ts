import type { Command } from "commander";
import { roleNames } from "@/lib/office/access/roles";
import * as tokens from "@/lib/office/tokens/manage-tokens";
import type { Role } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import { commandActor } from "./command-actor";
import { parseRole, ROLE_CHOICES } from "./parse-role";
import { withPortal } from "./with-portal";

export function addTokenCommands(program: Command): void {
  const token = program.command("token").description("create, list and revoke API tokens");
  token
    .command("create")
    .description("print a new token, which cannot be shown again")
    .requiredOption("--role <role>", ROLE_CHOICES, parseRole)
    .option("--name <name>", "what will use it, for the audit log", "Script")
    .option("--rate <count>", "the most requests a minute", String(tokens.DEFAULT_REQUESTS_PER_MINUTE))
    .action(create);
  token.command("list").description("show each token's id, role, last use and name").action(list);
  token
    .command("revoke")
    .description("stop a token working")
    .argument("<token>", "its id, its name or its last four characters")
    .action(revoke);
}

async function create({ role, name, rate }: { role: Role; name: string; rate: string }): Promise<void> {
  const { data, error } = tokens.newTokenInput.safeParse({ role, name, requestsPerMinute: rate });
  if (error) {
    const faults = error.issues.map(({ path, message }) => `${path[0] === "name" ? "--name" : "--rate"}: ${message}`);
    throw new Problem(faults.join(" "));
  }
  const { token } = await withPortal((portal) => tokens.createToken(portal, commandActor, data));
  console.log(token);
}

async function list(): Promise<void> {
  for (const token of await withPortal(tokens.listTokens)) {
    const { id, ending, role, requestsPerMinute, lastUsedAt, revokedAt, name } = token;
    const used = lastUsedAt ? `used ${spellDateAndTime(lastUsedAt)}` : "never used";
    const rate = `${requestsPerMinute}/min`;
    const standing = revokedAt ? "revoked" : used;
    console.log([id, `…${ending}`, roleNames[role].padEnd(9), rate.padStart(11), standing.padEnd(35), name].join("  "));
  }
}

async function revoke(typed: string): Promise<void> {
  await withPortal(async (portal) => {
    const named = (await tokens.listTokens(portal)).filter(({ id, name, ending }) =>
      [id, name, ending].includes(typed),
    );
    // Those that work are listed first.
    const [token, other] = named;
    if (!token) throw new Problem("No token has that id, name or ending. `rehita token list` shows them.");
    if (other && !other.revokedAt) throw new Problem("Several tokens match. Give the id from `rehita token list`.");
    await tokens.revokeToken(portal, commandActor, token);
    console.log(`${tokens.labelOf(token)} is revoked.`);
  });
}
