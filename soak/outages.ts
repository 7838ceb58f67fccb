import { setTimeout as pause } from "node:timers/promises";
import { Dice } from "./dice";
import type { Part } from "./part";
import type { Rig } from "./rig";

export const outageKinds = ["web killed", "worker killed", "PostgreSQL crashed", "registry killed"] as const;
type OutageKind = (typeof outageKinds)[number];

const WRITES_FOR_EACH = 250;

interface Target {
  fail(): Promise<void>;
  recover(): Promise<void>;
  /** The end of its last outage. */
  recovered?: Promise<void>;
}

/** Outages fall due by the count of writes, not by the clock, so a slow machine meets the same ones. They may overlap. */
export class Outages {
  readonly struck = new Map<OutageKind, number>();
  readonly #due = new Map<number, { kind: OutageKind; target: Target; awayMs: number }>();
  readonly #targets: Record<OutageKind, Target[]>;

  constructor({ webs, workers, database, registry }: Rig, seed: number, writes: number) {
    const ofPart = (part: Part): Target => ({ fail: () => part.kill(), recover: () => part.start() });
    this.#targets = {
      "web killed": webs.map(ofPart),
      "worker killed": workers.map(ofPart),
      "PostgreSQL crashed": [{ fail: () => database.crash(), recover: () => database.restart() }],
      "registry killed": [{ fail: () => registry.goDown(), recover: () => registry.comeUp() }],
    };
    const dice = new Dice(seed, "outages");
    const nextKind = dice.deck(outageKinds);
    const count = Math.min(writes, Math.max(outageKinds.length, Math.round(writes / WRITES_FOR_EACH)));
    for (let index = 0; index < count; index += 1) {
      const kind = nextKind();
      const write = dice.between(Math.floor((index * writes) / count) + 1, Math.floor(((index + 1) * writes) / count));
      this.#due.set(write, { kind, target: dice.pick(this.#targets[kind]), awayMs: dice.between(0, 3_000) });
    }
  }

  /** Brings about whatever is due at this write, and leaves it to recover meanwhile. */
  async before(write: number): Promise<void> {
    const outage = this.#due.get(write);
    if (!outage) return;
    const { kind, target, awayMs } = outage;
    const failed = Promise.resolve(target.recovered).then(() => target.fail());
    target.recovered = failed.then(() => pause(awayMs)).then(() => target.recover());
    await failed;
    this.struck.set(kind, (this.struck.get(kind) ?? 0) + 1);
  }

  async over(): Promise<void> {
    for (const { recovered } of Object.values(this.#targets).flat()) await recovered;
  }
}
