import {
  isMailAddress,
  PgpError,
  readUnits,
  readVerifyingKeys,
  requests,
  writeUnits,
} from "@/lib/registry/protocols/core";
import {
  type Account,
  accountStates,
  balanceOf,
  handleOf,
  levels,
  loadAccount,
  type Officer,
  saveAccount,
} from "@/sandbox/core/accounts";
import { requireObject } from "@/sandbox/core/objects";
import { type Answer, badValue, CoreRefusal } from "@/sandbox/core/refusal";
import { choiceOf, type Handler, type Request } from "@/sandbox/core/request";
import { isRegistry, registrarOf } from "@/sandbox/engine/registrars/store";

const AUTH_TYPE = "pgp5";

async function requireAccount({ tx, payload }: Request): Promise<Account> {
  const account = await loadAccount(tx, payload.get("handle") ?? "");
  if (!account) throw new CoreRefusal("noSuchRegistrar", `There is no registrar ${payload.get("handle")}.`);
  return account;
}

/** Another registrar sees only its name and state. */
export const inquireRegistrar: Handler = async (request) => {
  const { tx, actor } = request;
  const account = await requireAccount(request);
  const { id, state, email, officers } = account;
  const answer: Answer = { handle: handleOf(tx, id), organization: registrarOf(tx, id).name, "reg-state": state };
  if (id !== actor.registrar.id && !isRegistry(actor.registrar)) return answer;
  for (const level of levels) {
    const some = officers.filter((officer) => officer.level === level);
    const keys = await Promise.all(some.map(({ key }) => readVerifyingKeys(key)));
    answer[`reg-${level}-contact`] = some.map(({ contact }) => contact);
    answer[`reg-${level}-auth-type`] = some.map(() => AUTH_TYPE);
    answer[`reg-${level}-auth-key-info`] = keys.flat().map((key) => key.getFingerprint().toUpperCase());
    answer[`reg-${level}-permissions`] = some.map(({ permissions }) => permissions);
  }
  return { ...answer, email, "transaction-credit": writeUnits(await balanceOf(tx, account)) };
};

async function readKey(key: string, armoured: string): Promise<string> {
  const found = await readVerifyingKeys(armoured).catch((error: unknown) => {
    throw error instanceof PgpError ? new CoreRefusal("badValue", `${key}: ${error.message}`) : error;
  });
  if (!found[0] || found.length > 1) throw badValue(key, "must hold one key");
  return found[0].armor();
}

function readPermissions(key: string, given = "all"): string {
  const types = given.toLowerCase().split(/\s*,\s*/);
  if (types.every((type) => type === "all" || Object.hasOwn(requests, type))) return types.join(", ");
  throw badValue(key, "must be all, or types of request with commas between");
}

/** The nth of each key belongs to the nth officer. They replace the level's, and one empty key removes them all. */
async function readOfficers({ tx, payload }: Request, level: Officer["level"]): Promise<Officer[] | undefined> {
  const keyOf = (part: string): string => `reg-${level}-${part}`;
  const keys = payload.all(keyOf("auth-key"));
  const stray = ["contact", "auth-type", "permissions"]
    .map(keyOf)
    .find((key) => ![0, keys.length].includes(payload.all(key).length));
  if (stray) throw badValue(stray, `must come once for each ${keyOf("auth-key")}`);
  if (keys.length === 0) return undefined;
  if (keys.join() === "" && level !== "super") return [];
  if (payload.all(keyOf("auth-type")).some((type) => type !== AUTH_TYPE))
    throw badValue(keyOf("auth-type"), `must be ${AUTH_TYPE}`);

  const officers: Officer[] = [];
  for (const [index, key] of keys.entries()) {
    const contact = payload.all(keyOf("contact"))[index];
    officers.push({
      level,
      contact: contact ? (await requireObject(tx, "contact", contact)).handle : "",
      key: await readKey(keyOf("auth-key"), key),
      permissions: readPermissions(keyOf("permissions"), payload.all(keyOf("permissions"))[index]),
    });
  }
  return officers;
}

/** Each level appoints those below it, and the registry alone sets the super key, the state and the balance. */
export const modifyRegistrar: Handler = async (request) => {
  const { tx, payload, actor, officer } = request;
  const account = await requireAccount(request);
  const rank = isRegistry(actor.registrar) ? -1 : levels.indexOf(officer.level);
  const requireAbove = (level: Officer["level"], what: string): void => {
    if (rank >= levels.indexOf(level)) throw new CoreRefusal("noPermission", `This key may not change ${what}.`);
  };
  if (rank >= 0 && account.id !== actor.registrar.id) throw new CoreRefusal("notManager", "That is another registrar.");
  requireAbove("agent", "the registrar");

  let { officers, paidCents } = account;
  for (const level of levels) {
    const given = await readOfficers(request, level);
    if (!given) continue;
    requireAbove(level, `the ${level} key`);
    const held = officers;
    officers = levels.flatMap((each) => (each === level ? given : held.filter((other) => other.level === each)));
  }
  const state = choiceOf(payload, "reg-state", accountStates);
  const credit = payload.get("transaction-credit");
  if (state !== undefined || credit !== undefined) requireAbove("super", "the state or the balance");
  if (credit !== undefined) {
    const cents = readUnits(credit);
    if (cents === undefined) throw badValue("transaction-credit", "must be an amount, such as 120.00");
    paidCents += cents - (await balanceOf(tx, account));
  }
  const email = payload.get("email") ?? account.email;
  if (!isMailAddress(email)) throw badValue("email", "must be an email address");
  await saveAccount(tx, { id: account.id, state: state ?? account.state, paidCents, email, officers });
  return {};
};
