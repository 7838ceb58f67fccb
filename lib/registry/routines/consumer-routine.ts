import { consume, type Consumer } from "@/lib/platform/events/consume";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Routine } from "./routine";

/** A routine for each consumer, so that one which fails or hangs holds up no other. */
export function consumerRoutine<Data>(
  consumer: Consumer<Data, Portal>,
  pace: Pick<Routine, "every" | "eachSandboxDay" | "lanes">,
): Routine {
  return {
    ...pace,
    name: consumer.name,
    waitsFor: `SELECT FROM "EventDue" WHERE consumer = '${consumer.name}'`,
    run: (portal, signal, lane) => consume(portal, consumer, { signal, lane }),
  };
}
