import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import type { z } from "zod";
import { consume } from "@/lib/platform/events/consume";
import { readBacks } from "@/lib/portfolio/domains/read-back";
import { transferDomain, transferInput } from "@/lib/portfolio/transfers/transfer-domain";
import { type Desk, twoZoneTest, staff } from "./fixtures";
import { standingCharges } from "./registry-ledger";
import { poll } from "./registry-queue";
import { atRival } from "./rival";
import type { TestSandbox } from "./sandbox";

/** The other side of the sandbox's EPP registry, in a line each. */
export class EppDesk {
  constructor(
    readonly desk: Desk,
    readonly sandbox: TestSandbox,
  ) {}

  atRival(name: string) {
    return atRival(this.sandbox, name);
  }

  async transfer(name: string, udai: string, details: Partial<z.input<typeof transferInput>> = {}) {
    const { id: customerId } = await this.desk.customer({ key: "default" });
    const input = transferInput.parse({ key: randomUUID(), name, udai, customerId, ...details });
    return transferDomain(this.desk.portal, staff, input);
  }

  /** The portal is not told. */
  rivalAnswers(name: string, answer: "approve" | "reject" | "cancel") {
    return this.sandbox.control("POST", "/rival/answer", { name, answer });
  }

  /** What the worker would do in the next minute. */
  async catchUp() {
    await this.desk.work();
    await poll(this.desk.portal);
    await consume(this.desk.portal, readBacks);
    await this.desk.work();
  }

  /** The months that stand charged for each name must be these, at the registry and in our own books. */
  async expectMonths(months: Record<string, number>) {
    const theirs = (await standingCharges(this.sandbox)).map(({ name, months }): [string, number] => [name, months]);
    const charges = await this.desk.portal.db.charge.findMany({ include: { domain: true } });
    const ours = charges.map(({ domain, termMonths }): [string, number] => [domain!.name, termMonths]);
    const net = (lines: [string, number][]) => {
      const sums: Record<string, number> = {};
      for (const [name, each] of lines) sums[name] = (sums[name] ?? 0) + each;
      return Object.fromEntries(Object.entries(sums).filter(([, sum]) => sum !== 0));
    };
    expect({ theirs: net(theirs), ours: net(ours) }).toEqual({ theirs: months, ours: months });
  }
}

export const test = twoZoneTest.extend<{ epp: EppDesk }>({
  epp: ({ desk, sandbox }, use) => use(new EppDesk(desk, sandbox)),
});
