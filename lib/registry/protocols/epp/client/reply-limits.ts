import { MB, type XmlLimits } from "../../xml";
import type { CommandType } from "../schema/messages";

/** For a greeting, and any reply that tells of one object, which takes under 200 elements. */
export const usualLimits: XmlLimits = { bytes: MB, elements: 5_000 };

/** The most that a command can really return, with room to spare. */
export function replyLimits(type: CommandType | "other"): XmlLimits {
  // A check may price many names, and a domain lists every host under it.
  if (type.endsWith(":check") || type === "domain:info") return { bytes: 4 * MB, elements: 25_000 };
  // A zone lists its reserved names, and a message or an extension may hold anything.
  const isOpen = ["zone:info", "zone:list", "poll:request", "other"].includes(type);
  return isOpen ? { bytes: 8 * MB, elements: 100_000 } : usualLimits;
}
