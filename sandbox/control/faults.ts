import type { Writable } from "node:stream";
import { z } from "zod";

const off = z.boolean().default(false);

export const faultsSchema = z.strictObject({
  loseRequest: off,
  loseReply: off,
  delayReply: off,
  badSignature: off,
  readOnly: off,
  down: off,
  /** Without it, a delayed reply is held until the fault is cleared. */
  delaySeconds: z.number().min(0).max(86_400).optional(),
  /** The write is refused, as if by a rule that the registry does not publish. */
  refuse: z.boolean().optional(),
  /** This many writes go through before the faults begin. */
  afterWrites: z.int().min(0).max(1_000_000).optional(),
  once: off,
});

export const REFUSED = "The registry was told to refuse this";

type Faults = z.infer<typeof faultsSchema>;
export type DocumentFaults = Omit<Faults, "readOnly" | "down" | "once">;

export class FaultSwitches {
  #faults = faultsSchema.parse({});
  readonly #held = new Set<() => void>();

  get current(): Faults {
    return this.#faults;
  }

  get heldReplies(): number {
    return this.#held.size;
  }

  replace(faults: Faults): void {
    this.#faults = faults;
    if (!faults.delayReply) for (const release of this.#held) release();
  }

  /** The faults that befall the next document with a write in it. */
  strike(): DocumentFaults {
    const struck = this.#faults;
    if (struck.afterWrites) {
      this.#faults = { ...struck, afterWrites: struck.afterWrites - 1 };
      return faultsSchema.parse({});
    }
    if (struck.once) this.#faults = faultsSchema.parse({ readOnly: struck.readOnly, down: struck.down });
    return struck;
  }

  /** Waits until the time is up, the fault is cleared or the client hangs up. */
  async hold(response: Writable, seconds: number | undefined): Promise<void> {
    if (response.destroyed) return;
    await new Promise<void>((resolve) => {
      const release = (): void => {
        clearTimeout(timer);
        this.#held.delete(release);
        response.off("close", release);
        resolve();
      };
      const timer = seconds === undefined ? undefined : setTimeout(release, seconds * 1000);
      this.#held.add(release);
      response.once("close", release);
    });
  }
}
