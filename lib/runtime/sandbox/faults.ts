import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { mergeEdit, type Versioned, versionFields } from "@/lib/platform/stale-edit";
import type { Portal } from "@/lib/registry/operations/portal";
import { control } from "./control";

const switched = z.boolean().default(false);
const delayMessage = "Enter a whole number of seconds, from 1 to 600.";

export const faultsInput = z.object({
  /** The write is applied, and the connection is cut. */
  loseReply: switched,
  /** The connection is cut before the write is applied. */
  loseRequest: switched,
  delayReply: switched,
  delaySeconds: z.coerce.number(delayMessage).int(delayMessage).min(1, delayMessage).max(600, delayMessage).default(45),
  badSignature: switched,
  readOnly: switched,
  down: switched,
  /** The first four switch themselves off after one write. */
  once: switched,
});

export type Faults = z.output<typeof faultsInput>;

export const faultsFormInput = faultsInput.extend(versionFields);

const labels = {
  loseReply: "Lose the reply",
  loseRequest: "Lose the request",
  delayReply: "Delay the reply",
  delaySeconds: "The delay",
  badSignature: "Sign badly",
  readOnly: "Go read-only",
  down: "Go down",
  once: "Only once",
};
const selfClearing = ["loseReply", "loseRequest", "delayReply", "badSignature", "once"] as const;

const state = z.object({ faults: faultsInput });

export async function readFaults(portal: Portal): Promise<Faults> {
  return state.parse(await control(portal, "GET", "/state")).faults;
}

export async function setFaults(
  portal: Portal,
  actor: Actor,
  { was, anyway, ...wanted }: Faults & Versioned,
): Promise<Faults> {
  const held = await readFaults(portal);
  // One that switched itself off is nobody's change, and saving the form again sets it again.
  const spent = was?.once ? selfClearing.filter((name) => !held[name]) : [];
  const version = { was: was && { ...was, ...Object.fromEntries(spent.map((name) => [name, false])) }, anyway };
  const faults = await mergeEdit(portal.db, version, { subject: "sandbox", held, wanted, labels });
  await control(portal, "PUT", "/faults", faults);
  const on = Object.entries(faults).flatMap(([name, value]) =>
    value === true ? name.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`) : [],
  );
  const summary = on.length > 0 ? `Set the sandbox's faults: ${on.join(", ")}` : "Cleared the sandbox's faults";
  await audit(portal.db, { at: await portal.clock.now(), actor, event: "sandbox.faults", subject: "sandbox", summary });
  return readFaults(portal);
}
