import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeForm, encodeForm, storedXml } from "./form";

test("is spelt as the registry spelt it", () => {
  expect(encodeForm({ s: "a+b", r: "<a b='ā-1.nz'/>", n: undefined })).toBe(
    "r=%3ca+b%3d%27%c4%81-1%2enz%27%2f%3e&s=a%2bb",
  );
});

test("any bytes survive, and URLSearchParams agrees both ways", () => {
  const agrees = fc.property(fc.uint8Array(), fc.string({ unit: "grapheme" }), (bytes, text) => {
    expect(decodeForm(encodeForm({ r: bytes })).get("r")).toEqual(Buffer.from(bytes));
    expect(new URLSearchParams(encodeForm({ r: text })).get("r")).toBe(text);
    expect(
      decodeForm(new URLSearchParams({ r: text }).toString())
        .get("r")
        ?.toString(),
    ).toBe(text);
  });
  fc.assert(agrees, { seed: 5 });
});

test("keeps a stray percent sign, and refuses a repeated field", () => {
  expect(decodeForm("r=5%+%zz%4").get("r")?.toString()).toBe("5% %zz%4");
  expect(() => decodeForm("r=1&%72=2")).toThrow(/repeats/);
});

test("stored XML is unescaped only if it was escaped", () => {
  expect(storedXml({ XML: "%3ca+b%3d%22%2b13%22%2f%3e" })).toBe('<a b="+13"/>');
  expect(storedXml({ XML: '<a b="+13"/>' })).toBe('<a b="+13"/>');
});
