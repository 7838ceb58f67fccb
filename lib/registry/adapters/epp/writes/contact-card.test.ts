import { expect, test } from "vitest";
import { readHandle } from "@/lib/registry/adapters/epp/from-wire";
import type * as epp from "@/lib/registry/protocols/epp";
import { reviseCard } from "./contact-card";

const place = { postcode: "0110", country: "NZ" };
const local = {
  form: "local",
  name: "Mere Pārata",
  organisation: "Kōwhai Ltd",
  address: { street: ["Level 2", "1 Tōtara Road", "Ōtangarei"], city: "Whangārei", ...place },
} satisfies epp.PostalInfo;
const international = {
  form: "international",
  name: "Mere Parata",
  organisation: "Kowhai Ltd",
  address: { street: ["Level 2", "1 Totara Road", "Otangarei"], city: "Whangarei", ...place },
} satisfies epp.PostalInfo;
const held = { id: "MERE-1", postalInfo: [international, local], email: "mere@example.org" } as epp.Contact;
const shown = readHandle(held).contact;
const at = (lines: object) => ({ ...shown, address: { ...shown.address!, ...lines } });

test("each postal form keeps its own spelling of what was not changed", () => {
  const moved = [international, local].map((form) => ({ ...form, address: { ...form.address, postcode: "0112" } }));
  const { card, stale } = reviseCard(held, at({ postcode: "0112" }));
  expect([card.postalInfo, stale]).toEqual([moved, undefined]);
  const sold = reviseCard(held, { ...shown, name: "Ben Young", organisation: "" }).card.postalInfo;
  expect(sold).toEqual([international, local].map((form) => ({ ...form, name: "Ben Young", organisation: undefined })));
});

test("a change that the 7-bit form cannot take is made in the other, and reported", () => {
  const { card, stale } = reviseCard(held, at({ line2: "9 Tōtara Road, Ōtangarei", postcode: "0112" }));
  expect(stale).toBe("address");
  expect(card.postalInfo[0]).toEqual(international);
  expect(card.postalInfo[1]?.address.street).toEqual(["Level 2", "9 Tōtara Road", "Ōtangarei"]);
  expect(reviseCard(held, { ...shown, name: "Tāne" }).stale).toBe("names");
});
