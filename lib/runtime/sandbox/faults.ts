import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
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

const state = z.object({ faults: faultsInput });

export async function readFaults(portal: Portal): Promise<Faults> {
  return state.parse(await control(portal, "GET", "/state")).faults;
}

export async function setFaults(portal: Portal, actor: Actor, faults: Faults): Promise<Faults> {
  await control(portal, "PUT", "/faults", faults);
  const on = Object.entries(faults).flatMap(([name, value]) =>
    value === true ? name.replace(/[A-Z]/, (letter) => ` ${letter.toLowerCase()}`) : [],
  );
  const summary = on.length > 0 ? `Set the sandbox's faults: ${on.join(", ")}` : "Cleared the sandbox's faults";
  await audit(portal.db, { at: await portal.clock.now(), actor, event: "sandbox.faults", subject: "sandbox", summary });
  return readFaults(portal);
}
