import { administrationActions } from "./administration";
import { billingActions } from "./billing";
import { domainActions } from "./domains";
import type { Flat, ValueOf } from "./fields";
import { handleActions } from "./handles";
import { messageActions } from "./messages";
import { registrarActions } from "./registrars";

export const actions = {
  ...domainActions,
  ...handleActions,
  ...messageActions,
  ...registrarActions,
  ...billingActions,
  ...administrationActions,
};

export type ActionName = keyof typeof actions;

/** One action of a request, such as `Action<"Whois">`. With no name, any action. */
export type Action<Name extends ActionName = ActionName> = {
  [N in Name]: Flat<{ Action: N } & ValueOf<(typeof actions)[N]>>;
}[Name];

export type WriteActionName = { [N in ActionName]: "QryId" extends keyof Action<N> ? never : N }[ActionName];
export type QueryActionName = Exclude<ActionName, WriteActionName>;

export const actionNames = Object.keys(actions) as readonly ActionName[];

/** Two queries also carry an ActionId, as a filter. Only a write has no QryId. */
export const writeActionNames = actionNames.filter(
  (name): name is WriteActionName => !("QryId" in actions[name].shape.fields),
);

export function isActionName(name: unknown): name is ActionName {
  return typeof name === "string" && Object.hasOwn(actions, name);
}

export function isWrite(action: Action): action is Action<WriteActionName> {
  return (writeActionNames as readonly string[]).includes(action.Action);
}

/** The id that the reply echoes as its TransId. */
export function transIdOf(action: Action): string | undefined {
  return isWrite(action) ? action.ActionId : action.QryId;
}
