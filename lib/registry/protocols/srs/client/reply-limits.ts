import { type XmlLimits, xmlLimits } from "../../xml";
import type { Action } from "../schema/actions";

const ENVELOPE_ELEMENTS = 1_000;
/** The largest row is a domain with 99 name servers and 99 DS records. */
const ROW_ELEMENTS = 500;

const oneRow = ["Whois", "UDAIValidQry", "DomainCreate", "HandleCreate", "HandleUpdate", "AckMessage"];

function mostRows(action: Action): number {
  if (oneRow.includes(action.Action) || ("CountResults" in action && action.CountResults)) return 1;
  if (action.Action === "DomainUpdate") {
    const names = action.DomainNameFilter ?? [];
    return names.every((name) => /^[\w.-]+$/.test(name)) ? names.length : Infinity;
  }
  // One message can tell of every domain that a wildcard changed, and a domain's history has no end.
  if (action.Action === "GetMessages" || ("ShowHistory" in action && action.ShowHistory)) return Infinity;
  return ("MaxResults" in action && action.MaxResults) || Infinity;
}

/** The most that these actions can really return, with room to spare. */
export function replyLimits(actions: readonly Action[]): XmlLimits {
  const rows = actions.reduce((sum, action) => sum + mostRows(action), 0);
  return { bytes: xmlLimits.bytes, elements: Math.min(ENVELOPE_ELEMENTS + rows * ROW_ELEMENTS, xmlLimits.elements) };
}
