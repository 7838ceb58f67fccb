import { expect } from "vitest";
import { test } from "@/testing/fixtures";
import { searchPortfolio } from "./search-portfolio";

test("search finds names in any spelling, customers and handles, best first", async ({ portal, desk }) => {
  const customer = await desk.customer({ name: "Kōwhai Nursery", reference: "00042" });
  await desk.customer({ name: "Golden Kowhai", phone: "04 555 0111", email: "jo@kea.nz" });
  for (const name of ["bigkowhai.nz", "kowhaipark.nz", "kōwhai.nz", "kowhai.nz", "whānau.māori.nz", "kea.nz"]) {
    await desk.register(name, { customerId: customer.id });
  }
  const search = (q: string) => searchPortfolio(portal, q);
  const domains = async (q: string) => (await search(q)).domains.map(({ label }) => label);

  expect(await domains("kowhai")).toEqual(["kowhai.nz", "kōwhai.nz", "kowhaipark.nz", "bigkowhai.nz"]);
  for (const q of [
    "KŌWHAI",
    "ko\u0304whai.nz",
    "xn--kwhai-g9a.nz",
    " https://www.kōwhai.nz/shop?a=1 ",
    "shop.kōwhai.nz",
  ]) {
    expect((await domains(q))[0], q).toBe("kōwhai.nz");
  }
  for (const q of ["whanau", "whānau.māori.nz", "whanau.maori.nz", "xn--whnau-gwa.xn--mori-qsa.nz"]) {
    expect((await search(q)).domains[0]?.path, q).toBe("/domains/xn--whnau-gwa.maori.nz");
  }
  expect(await domains("ke")).toEqual(["kea.nz"]);

  expect((await search("kowhai")).customers.map(({ label }) => label)).toEqual(["Kōwhai Nursery", "Golden Kowhai"]);
  for (const q of ["00042", "nursery kowhai", "(09) 555-0100"]) {
    expect(
      (await search(q)).customers.map(({ path }) => path),
      q,
    ).toEqual([`/customers/${customer.id}`]);
  }
  const byEmail = await search("jo@kea.nz");
  expect(byEmail.customers[0]!.closeness).toBeGreaterThan(byEmail.domains[0]!.closeness);
  const { handleId } = await portal.db.handle.findFirstOrThrow();
  expect((await search(handleId.toLowerCase())).handles).toMatchObject([{ path: `/handles/${handleId}` }]);

  expect((await search("https://KEA.co.nz/")).notHeld).toBe("kea.co.nz");
  expect((await search("kea")).notHeld).toBe("kea");
  expect((await search("www.kea.nz")).notHeld).toBeUndefined();
  for (const q of ["", "%%%", "___", "\\", "\0", "'; --", "%00abc", "x".repeat(2_000)]) {
    const { domains, customers, handles } = await search(q);
    expect([...domains, ...customers, ...handles], q).toEqual([]);
  }
});
