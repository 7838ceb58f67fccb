import { Dice } from "./dice";

export type ZoneName = "nz" | "example";

export type Order =
  | { kind: "registration"; months: number; hosts: string[] }
  | { kind: "transfer" }
  /** A raced renewal is ordered twice at once, under two keys, as by two people. Exactly one may go through. */
  | { kind: "renewal"; months: number; raced: boolean }
  | { kind: "edit"; hosts: string[] }
  | { kind: "cancellation" }
  | { kind: "restoration" };

/** One domain's life. Its orders are placed in turn, and every one of them is valid. */
export interface Story {
  name: string;
  zone: ZoneName;
  customer: number;
  orders: Order[];
}

export const CUSTOMERS = 20;
const HOSTS = Array.from({ length: 12 }, (_, index) => `ns${index + 1}.example.net`);

/** Finds a story's domain in any text. */
export const SOAK_NAME = /\bsoak-\d+\.(?:nz|example)\b/g;

export function planStories(seed: number, writes: number, zones: readonly ZoneName[]): Story[] {
  const dice = new Dice(seed, "plan");
  const nextStart = dice.deck(
    zones.flatMap((zone) => [false, false, true].map((isTransfer) => ({ zone, isTransfer }))),
  );
  const stories: Story[] = [];
  for (let left = writes; left > 0;) {
    const { zone, isTransfer } = nextStart();
    const orders = planOrders(dice, isTransfer).slice(0, left);
    stories.push({
      name: `soak-${stories.length + 1}.${zone}`,
      zone,
      customer: dice.between(0, CUSTOMERS - 1),
      orders,
    });
    left -= orders.length;
  }
  return stories;
}

function planOrders(dice: Dice, isTransfer: boolean): Order[] {
  // No two edits of a domain are alike, so that each can be told in the registry's history.
  const unused = dice.shuffle(HOSTS);
  const hosts = (): string[] => unused.splice(0, 2).sort();
  const orders: Order[] = [
    isTransfer ? { kind: "transfer" } : { kind: "registration", months: dice.pick([12, 24]), hosts: hosts() },
  ];
  const renewals = Array.from({ length: dice.between(1, 2) }, (): Order => ({
    kind: "renewal",
    months: 12,
    raced: dice.oneIn(10),
  }));
  const edits = Array.from({ length: dice.between(1, 4) }, (): Order => ({ kind: "edit", hosts: hosts() }));
  orders.push(...dice.shuffle([...renewals, ...edits]));
  if (!dice.oneIn(3)) return orders;
  orders.push({ kind: "cancellation" });
  // A new registration that is cancelled is gone for good.
  if (isTransfer && dice.oneIn(2)) orders.push({ kind: "restoration" });
  return orders;
}
