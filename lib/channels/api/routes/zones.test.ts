import { expect } from "vitest";
import { checkWaitingTransfers } from "@/lib/portfolio/transfers/check-waiting-transfers";
import { openShop } from "@/testing/api";
import { twoZoneTest, never } from "@/testing/fixtures";

twoZoneTest(
  "a shop sells a premium name, locks it, and follows transfers that wait",
  async ({ portal, desk, sandbox }) => {
    const shop = await openShop(portal);
    const customerId = (
      await desk.customer({ name: "Mere Tai", address: { line1: "1 Road", city: "Nelson", country: "NZ" } })
    ).id;
    const [nz, example] = (await shop.get("/zones")).body.results;
    expect(nz).toMatchObject({ zone: "nz", premiumNames: false, transfers: { waitDays: 0, addsMonths: 0 } });
    expect(example).toMatchObject({ zone: "example", premiumNames: true, transfers: { addsMonths: 12 } });

    const name = "premium-kea.example";
    const { results } = (await shop.get(`/availability?name=${name}&name=kea.example`)).body;
    expect(results.map(({ premium }: { premium?: true }) => premium)).toEqual([true, undefined]);
    const [year] = (await shop.get(`/quotes/registration?name=${name}`)).body.terms;
    expect(year).toMatchObject({ termMonths: 12, premiumCents: 25_000 });
    const order = { name, customerId, termMonths: 12 };
    expect((await shop.post("/domains", order, "order")).body.errors).toMatchObject([{ field: "premiumCents" }]);
    expect((await shop.post("/domains", { ...order, premiumCents: 100 }, "order")).status).toBe(422);
    expect(await desk.charges()).toEqual([]);
    const bought = await shop.post(
      "/domains",
      { ...order, premiumCents: 25_000, quotedCents: year.price.totalCents },
      "order",
    );
    const renewal = { termMonths: 12, currentExpiry: bought.body.expiresAt };
    expect((await shop.post(`/domains/${name}/renewals`, renewal)).status).toBe(422);
    expect((await shop.post(`/domains/${name}/renewals`, { ...renewal, premiumCents: 25_000 })).body.state).toBe(
      "done",
    );
    expect((await shop.get("/charges")).body.results).toMatchObject([year.price, year.price]);
    await shop.send("PATCH", `/domains/${name}`, { clientLocks: ["delete"] });
    expect((await shop.get(`/domains/${name}`)).body.clientLocks).toEqual(["delete"]);
    expect((await shop.post(`/domains/${name}/cancellations`)).body.detail).toContain("Lift the lock first");

    async function bringIn(name: string) {
      const registrant = { name: "Mere Example", email: "mere@example.com" };
      const { udai } = await sandbox.control("POST", "/rival/domains", {
        name,
        termMonths: 12,
        registrant,
        ageDays: 70,
      });
      const { price } = (await shop.get(`/quotes/transfer?name=${name}&customerId=${customerId}`)).body;
      return {
        price,
        ...(await shop.post("/transfers", { name, udai, customerId, quotedCents: price.totalCents })).body,
      };
    }
    const stateOf = async ({ id }: { id: string }) => (await shop.get(`/operations/${id}`)).body.transfer.state;
    const [atOnce, slow, dropped] = [
      await bringIn("tui.nz"),
      await bringIn("tui.example"),
      await bringIn("ruru.example"),
    ];
    expect(atOnce).toMatchObject({ state: "done", transfer: { state: "approved" }, price: { totalCents: 0 } });
    expect(slow).toMatchObject({ state: "done", transfer: { state: "waiting" } });
    await shop.post("/transfers/ruru.example/answers", { answer: "withdraw" });
    expect((await shop.get("/transfers")).body.results).toMatchObject([
      { name: "tui.example", direction: "in", operationId: slow.id, decidedAt: slow.transfer.decidedAt },
    ]);
    expect([(await shop.get("/domains/tui.example")).status, await desk.charges("tui.example")]).toEqual([404, []]);

    await desk.advance(example.transfers.waitDays + 1);
    await checkWaitingTransfers(portal, never);
    expect([await stateOf(slow), await stateOf(dropped)]).toEqual(["approved", "withdrawn"]);
    expect((await shop.get("/domains/tui.example")).body.customerId).toBe(customerId);
    expect((await shop.get("/charges")).body).toMatchObject({
      total: 3,
      results: [{ name: "tui.example", ...slow.price }, {}, {}],
    });
  },
);
