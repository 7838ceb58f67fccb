import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import { spellNumber } from "@/lib/platform/spell-count";
import { type Availability, checkNames, MAX_NAMES_CHECKED } from "@/lib/portfolio/domains/check-names";
import type { Portal } from "@/lib/registry/operations/portal";
import { readPastedList } from "./read-pasted-list";

export const checkListInput = z.object({ text: z.string("Enter at least one name.") });

/** Whether each pasted name can be registered. A name that is repeated is answered once. */
export async function checkList(
  portal: Portal,
  _actor: Actor,
  { text }: z.output<typeof checkListInput>,
): Promise<Availability[]> {
  const typed = [...new Set(readPastedList(text).map(({ name }) => name))];
  if (typed.length === 0) throw new Problem("Enter at least one name.", { field: "text" });
  if (typed.length > MAX_NAMES_CHECKED) {
    const message = `That is ${spellNumber(typed.length)} names, and one check takes at most 1,000.`;
    throw new Problem(message, { field: "text" });
  }
  return [...new Map((await checkNames(portal, typed)).map((answer) => [answer.name, answer])).values()];
}
