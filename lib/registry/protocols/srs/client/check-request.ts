import type { Problem } from "../codec/problems";
import { type Action, isWrite } from "../schema/actions";
import type { RequestDocument } from "../schema/documents";

export interface RequestRules {
  /** Let a DomainUpdate's filter hold `*` or `?`, and so change many domains at once. */
  allowWildcardUpdate?: boolean;
}

/** What the DTD allows but no careful client sends. */
export function checkRequest({ Root, Actions }: RequestDocument, rules: RequestRules = {}): Problem[] {
  const problems: Problem[] = [];
  const ids = new Set<string>();
  for (const [actionIndex, action] of Actions.entries()) {
    const refuse = (field: string, message: string): void => {
      problems.push({
        kind: "rule",
        path: `${Root}/${action.Action}[${actionIndex + 1}]`,
        actionIndex,
        field,
        message,
      });
    };
    if (action.Action === "GetMessages" && Actions.length > 1)
      refuse("Action", "GetMessages must be alone in its document.");
    if (action.Action === "DomainUpdate") {
      for (const fault of filterFaults(action, rules)) refuse("DomainNameFilter", fault);
    }
    // A decoded document may lack even a required field, which the schema has already reported.
    if (!isWrite(action) || action.ActionId === undefined) continue;
    if (action.ActionId.trim() === "") refuse("ActionId", "ActionId is empty.");
    else if (ids.has(action.ActionId)) refuse("ActionId", `the ActionId ${action.ActionId} is used twice.`);
    ids.add(action.ActionId);
  }
  return problems;
}

function filterFaults(update: Partial<Action<"DomainUpdate">>, rules: RequestRules): string[] {
  return (update.DomainNameFilter ?? []).flatMap((filter) => {
    if (filter.trim() === "") return ["a DomainNameFilter is empty."];
    if (rules.allowWildcardUpdate || !/[*?]/.test(filter)) return [];
    return [`the filter ${JSON.stringify(filter)} has a wildcard, which would change every domain that it matches.`];
  });
}
