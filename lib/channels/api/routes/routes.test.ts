import { expect } from "vitest";
import { processMessages } from "@/lib/portfolio/messages/process-messages";
import { openShop } from "@/testing/api";
import { dumpDatabase } from "@/testing/dump";
import { customerDetails, never, onEachProtocol, test } from "@/testing/fixtures";

const KOWHAI = "xn--kwhai-g9a.nz";

onEachProtocol((test, protocol) => {
  test("a shop checks a name, sells it, changes it, renews it, cancels it and restores it", async ({
    portal,
    desk,
    us,
    rival,
    logged,
  }) => {
    const shop = await openShop(portal);
    await rival.register("taken.nz");
    const { body: checked } = await shop.get("/availability?name=K%C5%8Cwhai.NZ&name=taken.nz&name=a_b.nz&name=kea.nz");
    expect(checked.results).toMatchObject([
      { name: KOWHAI, available: true },
      { name: "taken.nz", available: false, reason: "It is registered with another registrar." },
      { name: "a_b.nz", available: false, reason: expect.stringContaining("“_”"), suggestion: "a-b.nz" },
      { name: "kea.nz", available: true },
    ]);
    expect(checked.results[0]).not.toHaveProperty("reason");

    const customer = await shop.post("/customers", customerDetails);
    expect(customer).toMatchObject({ status: 201, body: { phone: "+64 9 555 0100", address: { country: "NZ" } } });
    const customerId = customer.body.id;
    const [year] = (await shop.get(`/quotes/registration?name=kōwhai.nz&customerId=${customerId}`)).body.terms.filter(
      ({ termMonths }: { termMonths: number }) => termMonths === 12,
    );
    const nameServers = [{ host: "ns1.example.net" }, { host: "ns.kōwhai.nz", addresses: ["192.0.2.53"] }];
    const order = { name: "Kōwhai.nz", customerId, termMonths: 12, nameServers, quotedCents: year.price.totalCents };
    const registered = await shop.post("/domains", order);
    expect(registered).toMatchObject({ status: 200, body: { state: "done", name: KOWHAI } });
    expect((await shop.get(registered.headers.get("location")!.replace("/api/v1", ""))).body).toEqual(registered.body);

    const { body: domain } = await shop.get(`/domains/${KOWHAI}`);
    expect(domain).toMatchObject({ name: KOWHAI, unicodeName: "kōwhai.nz", status: "active", customerId });
    expect(domain.nameServers).toContainEqual({ host: `ns.${KOWHAI}`, addresses: ["192.0.2.53"] });
    for (const spelling of ["kōwhai.nz", "KO\u0304WHAI.nz.", KOWHAI.toUpperCase()]) {
      expect((await shop.get(`/domains/${encodeURIComponent(spelling)}`)).body.name).toBe(KOWHAI);
    }

    const dsRecords = [{ keyTag: 1, algorithm: 13, digestType: 2, digest: "AB".repeat(32) }];
    const technical = { use: "details", contact: { ...customerDetails, name: "Tech Desk" } };
    expect((await shop.send("PATCH", "/domains/kōwhai.nz", { dsRecords, contacts: { technical } })).status).toBe(200);
    expect((await shop.get("/domains/kōwhai.nz")).body).toMatchObject({
      dsRecords,
      nameServers: domain.nameServers,
      contacts: { technical: { name: "Tech Desk", isDefault: false } },
    });

    await desk.advance(6);
    const renewal = {
      termMonths: 12,
      currentExpiry: (await shop.get("/quotes/renewal?name=kōwhai.nz")).body.currentExpiry,
    };
    expect(renewal.currentExpiry).toBe(domain.expiresAt);
    expect((await shop.post("/domains/kōwhai.nz/renewals", renewal)).body.state).toBe("done");
    expect(await shop.post("/domains/kōwhai.nz/renewals", renewal)).toMatchObject({
      status: 422,
      body: { type: "urn:rehita:problem:operation-refused", state: "refused", error: { code: "EXPIRY_MOVED" } },
    });

    const issued = await shop.post("/domains/kōwhai.nz/udai", undefined, "udai");
    const { udai } = issued.body;
    expect(await rival.couldTake(KOWHAI, udai)).toBe(true);
    expect((await shop.post("/domains/kōwhai.nz/udai", undefined, "udai")).body).toEqual({
      ...issued.body,
      udai: undefined,
    });
    expect((await shop.post(`/operations/${issued.body.id}/udai`)).status).toBe(422);
    expect((await dumpDatabase(portal.pool)) + logged.join()).not.toMatch(new RegExp(`${udai}|${shop.token}`));

    const other = await desk.customer({ name: "Mere Other" });
    const given = await shop.send("PUT", "/domains/kōwhai.nz/customer", { customerId: other.id });
    expect(given.body.customerId).toBe(other.id);
    expect((await shop.send("PUT", "/domains/kōwhai.nz/at-expiry", { atExpiry: "cancel" })).body.atExpiry).toBe(
      "cancel",
    );
    const { registrantRef, renewalTermMonths } = await us.details(KOWHAI);
    expect({ registrantRef, renewalTermMonths }).toEqual(
      protocol === "srs" ? { registrantRef: other.reference, renewalTermMonths: 0 } : {},
    );

    const { body: quoted } = await shop.get("/quotes/cancellation?name=kōwhai.nz");
    const stale = await shop.post("/domains/kōwhai.nz/cancellations", { quoted: { ...quoted, refundCents: 1 } });
    expect(stale).toMatchObject({ status: 422, body: { detail: expect.stringContaining("not $0.01") } });
    const cancelled = await shop.post("/domains/kōwhai.nz/cancellations", { reason: "Not paid", quoted });
    expect(cancelled.body).toMatchObject({ state: "done", expiresAt: quoted.expiresAt });
    expect((await shop.get("/domains?status=cancelled")).body.results).toMatchObject([{ name: KOWHAI }]);
    const { body: cost } = await shop.get("/quotes/restoration?name=kōwhai.nz");
    expect(cost).toMatchObject({ name: KOWHAI, termMonths: 0, price: { totalCents: 0 } });
    await shop.post("/domains/kōwhai.nz/restorations", { quotedCents: cost.price.totalCents });
    expect((await shop.get("/domains/kōwhai.nz")).body.status).toBe("active");

    const { body: charges } = await shop.get(`/charges?customer=${customerId}`);
    expect(charges.results).toMatchObject([
      { kind: "credit", totalCents: -year.price.totalCents },
      { kind: "renewal", name: KOWHAI },
      { kind: "registration", operationId: registered.body.id, ...year.price },
    ]);
    expect((await shop.get("/operations?name=kōwhai.nz&state=refused")).body.total).toBe(1);
    expect(await portal.db.auditEntry.findFirst({ where: { event: "domain.register" } })).toMatchObject({
      actorId: shop.id,
      actorName: `Shop (API token …${shop.token.slice(-4)})`,
    });
  });

  test("a domain is transferred in, and a message says when it has left", async ({ portal, desk, rival, sandbox }) => {
    const [shop, stranger] = [await openShop(portal), await openShop(portal)];
    const udai = await rival.register("kea.nz");
    await desk.advance(6);
    const transfer = { name: "KEA.nz", udai, customerId: (await desk.customer()).id };
    expect(await shop.post("/transfers", { ...transfer, udai: "Wrong123".repeat(udai.length / 8) })).toMatchObject({
      status: 422,
      // Over EPP, only the transfer itself can test a code.
      body: protocol === "srs" ? { errors: [{ field: "udai" }] } : { state: "refused" },
    });
    expect((await shop.post("/transfers", { ...transfer, udai: null })).body.errors).toMatchObject([{ field: "udai" }]);
    const moved = await shop.post("/transfers", transfer, "move");
    expect(moved.body).toMatchObject({ state: "done", name: "kea.nz" });
    expect((await shop.post("/transfers", transfer, "move")).body).toEqual(moved.body);

    await sandbox.control("PUT", "/faults", { down: true });
    expect((await shop.get("/availability?name=tui.nz")).status).toBe(503);
    const asked = await shop.post("/domains/kea.nz/udai");
    expect(asked).toMatchObject({ status: 202, body: { state: "queued", error: { message: expect.any(String) } } });
    await sandbox.control("PUT", "/faults", {});
    await desk.work();
    expect((await shop.get(`/operations/${asked.body.id}`)).body).toMatchObject({ state: "done", udaiWaiting: true });
    expect((await stranger.post(`/operations/${asked.body.id}/udai`)).status).toBe(403);
    const collected = await shop.post(`/operations/${asked.body.id}/udai`);

    await rival.transfer("kea.nz", collected.body.udai);
    await processMessages(portal, never);
    const [message] = (await shop.get("/messages?kind=transferredAway")).body.results;
    expect(message).toMatchObject({ names: ["kea.nz"], handledAt: null });
    const handled = await shop.send("PATCH", `/messages/${message.id}`, { handled: true });
    expect(handled.body.handledBy).toMatch(/^Shop/);
    expect((await shop.get(`/messages/${message.id}`)).body).toEqual(handled.body);
    expect((await shop.get("/domains/kea.nz")).body.status).toBe("transferredOut");
  });
});

test("customers and handles are edited in part, and paged without a gap", async ({ portal, desk }) => {
  const [shop, billing] = [await openShop(portal), await openShop(portal, "billing")];
  const { id } = await desk.customer({ address: { ...customerDetails.address, line2: "Rear" } });
  await desk.register("kea.nz", { customerId: id });
  const edit = { email: "new@example.com", address: { line2: null }, updateHandles: true };
  expect((await billing.send("PATCH", `/customers/${id}`, edit)).body.detail).toMatch(/cannot change handles/);
  const { body: edited } = await shop.send("PATCH", `/customers/${id}`, edit);
  expect(edited).toMatchObject({ name: customerDetails.name, email: "new@example.com" });
  expect(edited.address).toEqual({ ...customerDetails.address, country: "NZ" });
  expect((await shop.get("/domains/kea.nz")).body.contacts.registrant.email).toBe("new@example.com");
  expect((await shop.send("PATCH", `/customers/${id}`, { phone: "1" })).body.errors).toMatchObject([
    { field: "phone" },
  ]);
  await billing.send("PATCH", `/customers/${id}`, { email: "billing@example.com" });
  expect(await portal.db.customer.findUnique({ where: { id } })).toMatchObject({ selfService: false });

  await shop.post("/handles", { handleId: "desk", contact: customerDetails });
  await shop.send("PATCH", "/handles/desk", { contact: { address: { city: "Ōtaki" } } });
  expect((await shop.get("/handles/desk")).body.contact.address).toMatchObject({ city: "Ōtaki", postcode: "0110" });
  expect((await shop.get("/handles?customer=none")).body.results).toMatchObject([{ handleId: "desk" }]);
  const deleted = await shop.send("DELETE", "/handles/desk", undefined, "delete");
  expect((await shop.send("DELETE", "/handles/desk", undefined, "delete")).body).toEqual(deleted.body);
  expect((await shop.get("/handles/desk")).status).toBe(404);

  for (const name of ["A", "B", "C", "D"]) await desk.customer({ name });
  const pages: string[][] = [];
  for (let after = ""; after !== null;) {
    const { body } = await shop.get(`/customers?pageSize=2&after=${after}`);
    pages.push(body.results.map(({ name }: { name: string }) => name));
    if (pages.length === 1) await desk.customer({ name: "Aa" });
    after = body.next;
  }
  expect(pages).toEqual([["A", "B"], ["C", "D"], [customerDetails.name]]);
});
