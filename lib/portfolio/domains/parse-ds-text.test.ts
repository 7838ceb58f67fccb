import fc from "fast-check";
import { expect, test } from "vitest";
import { Problem } from "@/lib/platform/problem";
import { dsOfKey } from "./dnskey";
import { parseDsText } from "./parse-ds-text";

// The keys and digests of RFC 4034 (5.4), RFC 4509 (2.3) and RFC 6605 (6.1).
const rsa =
  "AQOeiiR0GOMYkDshWoSKz9XzfwJr1AYtsmx3TGkJaNXVbfi/2pHm822aJ5iI9BMzNXxeYCmZDRD99WYwYqUSdjMmmAphXdvxegXd/M5+X7OrzKBaMbCVdFLUUh6DhweJBjEVv5f2wwjM9XzcnOf+EPbtG9DMBmADjFDc2w/rljwvFw==";
const ecdsa = "GojIhhXUN/u4v54ZQqGSnyhWJwaubCvTmeexv7bR6edbkrSqQpF64cYbcB7wNcP+e+MAnLr+Wi9xMWyQLc8NAA==";
const digest = "B4C8C1FE2E7477127B27115656AD6256F424625BF5C1E2770CE6D6E37DF61D17";
const ds = { keyTag: 55648, algorithm: 13, digestType: 2, digest };
const [head, tail] = [digest.slice(0, 56), digest.slice(56)];
const read = (text: string) => parseDsText(text, "example.net");

test("a key gives the DS records in the RFCs", () => {
  const key = { flags: 256, protocol: 3, algorithm: 5, publicKey: Buffer.from(rsa, "base64") };
  expect(dsOfKey("dskey.example.com", key, 1)).toMatchObject({
    keyTag: 60485,
    digest: "2BB183AF5F22588179A53B0A98631FAD1A292118",
  });
  expect(
    parseDsText(`dskey.example.com. 86400 IN DNSKEY 256 3 5 ( ${rsa} ) ; key id = 60485`, "dskey.example.com"),
  ).toEqual([
    {
      keyTag: 60485,
      algorithm: 5,
      digestType: 2,
      digest: "D4B7D520E7BB5F0F67674A0CCEB1E3E0614B93C4F9E99B8383F6A1E4469DA50A",
    },
  ]);
});

test.for(
  Object.entries({
    "+short": `55648 13 2 ${head} ${tail}\n`,
    "+short +dnssec": `55648 13 2 ${head} ${tail}\nDS 13 2 86400 20270317000000 20270310000000 4242 net. ${ecdsa}`,
    "a whole answer": `$ dig example.net DS +dnssec\r\n\r\n; <<>> DiG 9.18 <<>> (1 server\r\n;example.net.\tIN\tDS\r\n\r\n;; ANSWER SECTION:\r\nexample.net.\t86400\tIN\tDS\t55648 13 2 ${head} ${tail}\r\nexample.net. 86400 IN RRSIG DS 13 2 86400 (\r\n20270317000000 20270310000000 4242 net.\r\n${ecdsa} )\r\n\r\n;; Query time: 4 msec`,
    "+multiline": `example.net. 3600 IN DS 55648 13 2 (\n\t\t${head}\n\t\t${tail} )`,
    "a quoted, wrapped mail": `\ufeff> EXAMPLE.NET\u00a0IN DS 55648 13 2\n> ${head.toLowerCase()}\n> ${tail}`,
    host: `example.net has DS record 55648 13 2 ${head} ${tail}`,
    "a zone file": `$TTL 3600\n@ IN CDS 55648 ECDSAP256SHA256 2 ${digest}`,
    "both keys": `example.net. 3600 IN DNSKEY 256 3 5 ${rsa}\nexample.net. 3600 IN DNSKEY 257 3 13 (\n${ecdsa.slice(0, 44)}\n${ecdsa.slice(44)}\n) ; KSK; alg = ECDSAP256SHA256 ; key id = 55648`,
    "keys, +short": `385 3 13 ${ecdsa}\n257 3 13 ${ecdsa.slice(0, 56)} ${ecdsa.slice(56)}`,
  }),
)("%s", ([, text]) => expect(read(text!)).toEqual([ds]));

test("several records stay apart, and a key tag of 257 is no key", () => {
  const zeros = `00${"12".repeat(31)}`;
  expect(read(`257 13 2 ${zeros}\n55648 13 2 ${digest}`)).toEqual([{ ...ds, keyTag: 257, digest: zeros }, ds]);
});

test("an owner with macrons is the same as its xn-- form", () => {
  expect(parseDsText(`kākā.nz. IN DS 55648 13 2 ${digest}`, "xn--kk-dlab.nz")).toEqual([ds]);
});

test.for([
  ["", /no DS or DNSKEY/],
  [";; AUTHORITY SECTION:\nnet. 900 IN SOA a.example. b.example. 1 2 3 4 5", /no DS or DNSKEY/],
  [`\nkea.nz. IN DS 55648 13 2 ${digest}`, /^Line 2: this record is for kea.nz/],
  [`example.net. IN DS 55648 13 2 ( ${head}`, /never closed/],
  [`257 3 13 ${ecdsa.slice(0, 56)}`, /cut short/],
  [`385 3 13 ${ecdsa}`, /revoked/],
  [`70000 13 2 ${digest}`, /not a DS or DNSKEY/],
  ["example.net. IN CDS 0 0 0 00", /turned off/],
  ["Private-key-format: v1.3\nPrivateKey: abc", /^This is a private key/],
] as const)("%j is refused with its cause", ([text, cause]) => expect(() => read(text)).toThrow(cause));

test("any text gives records or a message, and a digest may be split anywhere", () => {
  const word = fc.constantFrom(
    "DS",
    "DNSKEY",
    "257",
    "3",
    "13",
    "(",
    ")",
    ";",
    "\n",
    "IN",
    ecdsa,
    digest,
    "constructor",
  );
  const anyText = fc.property(fc.array(word), (words) => {
    try {
      return read(words.join(" ")).length > 0;
    } catch (error) {
      return error instanceof Problem;
    }
  });
  const anySplit = fc.property(fc.nat(64), (at) => {
    expect(read(`55648 13 2 (${digest.slice(0, at)}\n${digest.slice(at)})`)).toEqual([ds]);
  });
  fc.assert(anyText, { seed: 1 });
  fc.assert(anySplit, { seed: 1 });
});
