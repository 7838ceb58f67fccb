import fc from "fast-check";
import { expect } from "vitest";
import { listTokens, revokeToken, setTokenLimit } from "@/lib/office/tokens/manage-tokens";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { openShop } from "@/testing/api";
import { customerDetails, staff, test } from "@/testing/fixtures";
import { routes } from "./routes";
import { serveApi } from "./serve-api";

test("a token has a role and a limit that all processes share, until it is revoked", async ({
  portal,
  databaseUrl,
  clock,
}) => {
  const shop = await openShop(portal, "readOnly", { requestsPerMinute: 3 });
  const ask = (Authorization: string, process = portal) =>
    serveApi(process, new Request("http://portal.test/api/v1/domains", { headers: { Authorization } }));
  for (const header of ["", "Bearer", `Basic ${shop.token}`, `Bearer ${shop.token}0`]) {
    const { status, headers } = await ask(header);
    expect([status, headers.get("www-authenticate")]).toEqual([401, 'Bearer realm="Rehita"']);
  }
  expect(await listTokens(portal)).toMatchObject([{ lastUsedAt: null }]);
  expect((await shop.post("/customers", customerDetails)).status).toBe(403);
  expect(await listTokens(portal)).toMatchObject([{ lastUsedAt: clock.now }]);

  const second = openPortal({ config: portal.config, databaseUrl, log: portal.log });
  const burst = await Promise.all([second, portal, second, portal].map((one) => ask(`bearer ${shop.token}`, one)));
  await closePortal(second);
  expect(burst.map(({ status }) => status).sort()).toEqual([200, 200, 429, 429]);
  expect(Number((await shop.get("/domains")).headers.get("retry-after"))).toSatisfy((wait) => wait >= 1 && wait <= 60);
  expect((await (await openShop(portal)).get("/domains")).status).toBe(200);

  await setTokenLimit(portal, staff, { id: shop.id, requestsPerMinute: 100 });
  expect((await shop.get("/domains")).status).toBe(200);
  await revokeToken(portal, staff, shop);
  expect(await shop.get("/domains")).toMatchObject({ status: 401, body: { detail: "This token has been revoked." } });
  const entries = await portal.db.auditEntry.findMany({
    where: { subject: `token:${shop.id}` },
    orderBy: { id: "asc" },
  });
  expect(entries.map(({ event }) => event)).toEqual(["token.create", "token.update", "token.revoke"]);
});

test("bad input is refused with its cause, and input past a limit before it is read", async ({ portal, desk }) => {
  const shop = await openShop(portal);
  const order = { name: "kea.nz", customerId: (await desk.customer()).id, termMonths: 12 };
  const { address } = customerDetails;
  const faults: [method: string, path: string, body: unknown, status: number, words: RegExp][] = [
    ["POST", "/domains", '{"name": "kea.nz",}', 400, /not valid JSON at position 18/],
    ["POST", "/domains", Buffer.from('{"name": "k\xf6whai.nz"}', "latin1"), 400, /not UTF-8/],
    ["POST", "/domains", "[".repeat(200_000) + "]".repeat(200_000), 400, /JSON object/],
    ["POST", "/domains", { ...order, nameservers: [] }, 400, /^nameservers: .*nameServers/],
    ["POST", "/domains", { ...order, key: "mine" }, 400, /^key: There is no such field/],
    ["POST", "/domains", { ...order, termMonths: true }, 400, /^termMonths: /],
    ["POST", "/domains", { ...order, name: "*.nz" }, 422, /cannot hold “\*”/],
    ["POST", "/domains?name=kea.nz", order, 400, /no query/],
    ["POST", "/customers", { ...customerDetails, address: { ...address, zip: "1" } }, 400, /^address\.zip: /],
    ["POST", "/domains/kea.nz/cancellations", {}, 404, /no such domain/],
    ["PATCH", "/domains/kea.nz", { dsRecords: null }, 400, /^dsRecords: /],
    ["GET", "/domains/%ff.nz", undefined, 400, /percent-encoded/],
    ["GET", "/domains?customer=mere", undefined, 400, /^customer: /],
    ["GET", "/domains?status=active&status=gone", undefined, 400, /^status: /],
    ["GET", "/domains?pageSize=501", undefined, 400, /1 to 500/],
    ["GET", "/customers?after=cut-short", undefined, 400, /^after: /],
    ["GET", "/operations/1", undefined, 404, /no such operation/],
    ["GET", "/availability", undefined, 400, /at least one/],
    ["GET", `/availability?${"name=kea.nz&".repeat(1_001)}`, undefined, 400, /at most 1,000/],
    ["GET", "/nothing", undefined, 404, /no such route/],
    ["DELETE", "/domains/kea.nz", undefined, 405, /GET, PATCH/],
  ];
  for (const [method, path, body, status, words] of faults) {
    const expected = { status, body: { status, detail: expect.stringMatching(words) } };
    expect(await shop.send(method, path, body), `${method} ${path.slice(0, 50)}`).toMatchObject(expected);
  }
  const { body } = await shop.post("/customers", { name: "Mere", email: "mere", address: {} });
  expect(body.errors.map(({ field }: { field: string }) => field)).toEqual([
    "email",
    "phone",
    "address.line1",
    "address.city",
    "address.country",
  ]);
  const saved = `\ufeff${JSON.stringify({ ...customerDetails, address: { ...address, postcode: null } })}\r\n`;
  expect((await shop.post("/customers", saved.padEnd(999_000))).status).toBe(201);

  let pulled = 0;
  const endless = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array((pulled++, 100_000))) });
  expect(await shop.post("/customers", endless)).toMatchObject({
    status: 413,
    body: { detail: expect.stringContaining("1 MB") },
  });
  expect(pulled).toBeLessThan(14);

  const names = Array.from({ length: 1_000 }, (_, index) => `n${999 - index}.nz`);
  const { results } = (await shop.post("/availability", { names })).body;
  expect(results.map(({ name }: { name: string }) => name)).toEqual(names);

  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom("\0", "\ud800", "kea.nz", 2 ** 40, order.customerId),
  );
  const usual: Record<string, unknown> = { ...customerDetails, ...order, contact: customerDetails, udai: "Abcd1234" };
  for (const [seed, { method, path, fields }] of routes.entries()) {
    const taken = Object.keys(fields.properties!);
    const spoilt = fc.tuple(
      fc.constantFrom("", ...taken),
      odd,
      fc.constantFrom("kea.nz", order.customerId, "%00", "1"),
    );
    for (const [field, value, parameter] of fc.sample(spoilt, { seed, numRuns: 8 })) {
      const input = Object.fromEntries(
        taken.map((name) => [name, name === field ? value : usual[name]]).filter(([, given]) => given !== undefined),
      );
      const url = path.replace(/\{\w+\}/, parameter);
      const query = Object.entries(input).map(([name, given]) => [
        name,
        typeof given === "string" ? given : JSON.stringify(given),
      ]);
      const answer = await (method === "GET"
        ? shop.get(`${url}?${new URLSearchParams(query)}`)
        : shop.send(method, url, input));
      expect(answer.status, `${method} ${url} ${JSON.stringify(input)}`).toBeLessThan(500);
    }
  }
});
