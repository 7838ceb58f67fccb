import { domainToASCII } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { nzPolicy } from "@/lib/registry/adapters/srs/nz-policy";
import { type DomainName, type NameFault, readNewName } from "./domain-name";

const read = (typed: string) => readNewName(typed, [nzPolicy]) as Partial<DomainName & NameFault>;

test.for([
  ["kea.nz", "kea.nz"],
  ["kea.co.nz", "kea.co.nz"],
  ["  KEA.Co.NZ. ", "kea.co.nz"],
  ["kea . co . nz", "kea.co.nz"],
  ["www.kea.nz", "kea.nz"],
  ["www.co.nz", "www.co.nz"],
  ["https://KEA.co.nz/", "kea.co.nz"],
  ["<http://www.kea.co.nz:8080/a?b=c.d#e>", "kea.co.nz"],
  ["\u200bkea.nz\u00a0", "kea.nz"],
  ["ｋｅａ．ｎｚ", "kea.nz"],
  ["KŌWHAI.co.nz", "xn--kwhai-g9a.co.nz"],
  ["ko\u0304whai.co.nz", "xn--kwhai-g9a.co.nz"],
  ["XN--KWHAI-G9A.co.nz", "xn--kwhai-g9a.co.nz"],
  ["k%C5%8Dwhai.co.nz", "xn--kwhai-g9a.co.nz"],
  ["whānau.māori.nz", `${domainToASCII("whānau")}.maori.nz`],
  ["whānau.xn--mori-qsa.nz", `${domainToASCII("whānau")}.maori.nz`],
  ["0800.nz", "0800.nz"],
  ["kea.iwi.nz", "kea.iwi.nz"],
])("%j is %s", ([typed, name]) => {
  expect(read(typed!).name).toBe(name);
});

test.for([
  ["co.nz", /is an ending/, undefined],
  ["com.nz", /does not allow/, undefined],
  ["kīwi.nz", /does not allow/, undefined],
  ["kea tours.nz", /a space/, "keatours.nz"],
  ["kea_tours.co.nz", /“_”/, "kea-tours.co.nz"],
  ["köwhai.nz", /“ö”/, "kōwhai.nz"],
  ["café.nz", /“é”/, "cafe.nz"],
  ["kеa.nz", /“е”/, "ka.nz"],
  ["-kea.nz", /begin or end with a hyphen/, "kea.nz"],
  ["ke--a.nz", /third and fourth/, "ke-a.nz"],
  ["kea..nz", /two in a row/, "kea.nz"],
  ["shop.kea.co.nz", /host under kea.co.nz/, "kea.co.nz"],
  ["kea.com.nz", /no ending .com.nz/, "kea.co.nz"],
  ["kea.com", /must end in .nz/, "kea.nz"],
  ["kea.co", /must end in .nz/, "kea.co.nz"],
  ["kea,co,nz", /must end in .nz/, "kea.co.nz"],
  ["info@kea.co.nz", /email address/, "kea.co.nz"],
  ["*.co.nz", /“\*”/, undefined],
  ["xn--a.nz", /not a valid xn--/, undefined],
  [`${"a".repeat(64)}.nz`, /64 characters, and the limit is 63/, undefined],
  [`${"a".repeat(60)}ā.nz`, /in its xn-- form/, undefined],
  ["", /Enter a domain name/, undefined],
] as const)("%j is refused, with its cause", ([typed, reason, suggestion]) => {
  expect(read(typed)).toEqual({ reason: expect.stringMatching(reason), suggestion });
});

test("whatever is typed, a name is safe to send and a suggestion is a name", () => {
  const piece = fc.constantFrom(..."aāō1-.,*?@/ _%\0<é", "www.", ".nz", ".co", "xn--", "\u0304", "http://");
  const typed = fc.array(piece, { maxLength: 8 }).map((pieces) => pieces.join(""));
  fc.assert(
    fc.property(typed, fc.constantFrom("", ".nz", ".co.nz"), (text, ending) => {
      const { name, unicodeName, suggestion } = read(text + ending);
      if (name) expect([name, read(name).name, read(unicodeName!).name]).toEqual(Array(3).fill(domainToASCII(name)));
      if (name) expect(name).toMatch(/^[a-z0-9-]{1,63}(\.[a-z]+)?\.nz$/);
      if (suggestion) expect(read(suggestion).unicodeName).toBe(suggestion);
    }),
    { seed: 1, numRuns: 3_000 },
  );
});
