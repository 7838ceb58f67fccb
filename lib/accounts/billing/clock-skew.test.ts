import { expect } from "vitest";
import { cancelDomain } from "@/lib/portfolio/domains/cancel-domain";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { Desk, twoZoneTest, staff } from "@/testing/fixtures";

twoZoneTest(
  "a new name is refunded in full though the registry's clock is ahead of ours",
  async ({ portal, databaseUrl, clock }) => {
    const { config, log } = portal;
    const behind = openPortal({ config, log, databaseUrl, realTime: () => new Date(clock.now.getTime() - 5_000) });
    try {
      const desk = new Desk(behind, clock);
      await desk.register("kea.example");
      await desk.renew("kea.example");
      await cancelDomain(behind, staff, { key: "cancel", name: "kea.example" });
      expect((await desk.charges()).map(({ termMonths }) => termMonths).sort()).toEqual([-12, -12, 12, 12]);
    } finally {
      await closePortal(behind);
    }
  },
);
