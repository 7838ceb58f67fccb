import { domainToASCII } from "node:url";
import { type Action, type ActionName, transIdOf } from "../schema/actions";
import type { ResponseDocument } from "../schema/documents";
import { replies, type Reply, type ReplyShape } from "../schema/replies";
import type { SrsResponse } from "../schema/responses";
import type { SrsError } from "../schema/types";

/** The registry's answer to one action. A refusal is an answer, so it is a result and not an exception. */
export type ActionResult<Name extends ActionName = ActionName> =
  { ok: true; response: Reply<Name> } | { ok: false; error: SrsError; response: SrsResponse };

/** Why this reply is not the answer to these actions, if it is not. */
export function findMismatch(
  reply: ResponseDocument,
  actions: readonly Action[],
  registrarIds: readonly string[],
): string | undefined {
  const responses = reply.Response ?? [];
  // OrigRegistrarId is no guide: real replies to GetMessages and ResetMsgQ name the registry there.
  const stranger = [reply.RegistrarId, ...responses.map((response) => response.RecipientRegistrarId)].find(
    (id) => id !== undefined && !registrarIds.includes(id),
  );
  if (stranger !== undefined) return `it is addressed to registrar ${stranger}`;
  if (reply.Error) return undefined;
  if (responses.length !== actions.length)
    return `it answers ${responses.length} actions, and ${actions.length} were sent`;
  return actions.map((action, index) => mismatchOf(action, responses[index] as SrsResponse)).find(Boolean);
}

function mismatchOf(action: Action, response: SrsResponse): string | undefined {
  const id = transIdOf(action) ?? "";
  const unrecognised = response.Action === "UnknownTransaction" && response.Error && id !== "";
  if (response.Action !== action.Action && !unrecognised) return `it answers ${response.Action}, not ${action.Action}`;
  if ((response.TransId ?? "") !== id) {
    return `it answers the id ${JSON.stringify(response.TransId ?? "")}, not ${JSON.stringify(id)}`;
  }
  if (action.Action !== "Whois" && action.Action !== "DomainCreate") return undefined;
  const other = response.Domain?.find(({ DomainName }) => comparable(DomainName) !== comparable(action.DomainName));
  return other && `it is about ${other.DomainName}, not ${action.DomainName}`;
}

// The registry treats māori.nz as another spelling of maori.nz.
function comparable(name = ""): string {
  const bare = name.trim().replace(/\.$/, "").toLowerCase();
  return (domainToASCII(bare) || bare).replace(/(^|\.)xn--mori-qsa\.nz$/, "$1maori.nz");
}

/** Gives a matched Response the shape that its action's type promises, or says what it lacks. */
export function toResult(action: Action, response: SrsResponse): ActionResult | { lacks: string } {
  if (response.Error) return { ok: false, error: response.Error, response };
  const { needs = [], lists = [] }: ReplyShape = replies[action.Action];
  const lacks = needs.find((name) => !response[name]);
  if (lacks) return { lacks };
  const empty = Object.fromEntries(lists.map((name) => [name, []]));
  return { ok: true, response: { ...empty, ...response } as Reply };
}
