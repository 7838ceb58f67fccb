import { createHash } from "node:crypto";

/** Seeded chance. Each use has a stream of its own, so that how often one draws never changes another's draws. */
export class Dice {
  #draws = 0;

  constructor(
    private readonly seed: number,
    private readonly stream: string,
  ) {}

  /** From `least` to `most`, both included. */
  between(least: number, most: number): number {
    const digest = createHash("sha256").update(`${this.seed} ${this.stream} ${this.#draws++}`).digest();
    return least + (digest.readUIntBE(0, 6) % (most - least + 1));
  }

  oneIn(count: number): boolean {
    return this.between(1, count) === 1;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.between(0, items.length - 1)] as Item;
  }

  shuffle<Item>(items: readonly Item[]): Item[] {
    const left = [...items];
    return items.flatMap(() => left.splice(this.between(0, left.length - 1), 1));
  }

  /** Gives each card once before it gives any again, so that even a short run meets them all. */
  deck<Card>(cards: readonly Card[]): () => Card {
    let hand: Card[] = [];
    return () => {
      if (hand.length === 0) hand = this.shuffle(cards);
      return hand.pop() as Card;
    };
  }
}
