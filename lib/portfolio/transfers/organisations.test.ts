import { expect } from "vitest";
import { typedDomain } from "@/lib/portfolio/domains/get-domain";
import { onEachProtocol, workRequests } from "@/testing/transfer-visitor";

const [name, organisation] = ["Ben Young", "Young & Sons Ltd"];
const details = {
  ...{ name, organisation, email: "ben@young.example", phone: "04 555 0100" },
  ...{ "address.line1": "1 Quay Street", "address.city": "Wellington", "address.postcode": "6011" },
};

onEachProtocol((test, protocol) => {
  test("a visitor's organisation reaches the customer and the registry", async ({ desk, portal, visit, atRival }) => {
    await visit().send(await atRival("young.nz"), details);
    await workRequests(desk);
    expect(await portal.db.customer.findMany()).toMatchObject([{ name, organisation }]);
    const { registrant } = typedDomain(await desk.domain("young.nz")).contacts;
    const names = protocol === "srs" ? [organisation, undefined] : [name, organisation];
    expect([registrant?.name, registrant?.organisation]).toEqual(names);
  });
});
