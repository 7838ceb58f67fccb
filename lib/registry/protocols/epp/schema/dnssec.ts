import { atMostOne, exactlyOne, group, many, type Of, one, optional } from "./fields";
import * as v from "./values";

const base64 = v.pattern(/^(?=.)(?:[\w+/]{4})*(?:[\w+/]{2}[AEIMQUYcgkosw048]=|[\w+/][AQgw]==)?$/, "Base64");

const key = group({
  flags: one("flags", v.short),
  protocol: one("protocol", v.byte),
  algorithm: one("alg", v.byte),
  publicKey: one("pubKey", {
    ...base64,
    fault: (text: string) => base64.fault(text.length > 65_536 || text.includes("_") ? "" : text.replaceAll(" ", "")),
  }),
});
export type DnsKey = Of<typeof key>;

const dsRecord = group({
  keyTag: one("keyTag", v.short),
  algorithm: one("alg", v.byte),
  digestType: one("digestType", v.byte),
  digest: one("digest", v.pattern(/^(?:[0-9a-f]{2}){1,512}$/i, "an even number of hexadecimal digits")),
  key: optional("keyData", key),
});
export type DsRecord = Of<typeof dsRecord>;

const seconds = v.integer(1, 2 ** 31 - 1);
const records = { dsRecords: many("dsData", dsRecord), keys: many("keyData", key) };

export const dnssec = group(
  { maxSignatureLife: optional("maxSigLife", seconds), ...records },
  exactlyOne("dsRecords", "keys"),
);

export const dnssecUpdate = group({
  urgent: optional("@urgent", v.boolean),
  remove: optional(
    "rem",
    group({ all: optional("all", v.boolean), ...records }, atMostOne("all", "dsRecords", "keys")),
  ),
  add: optional("add", dnssec),
  maxSignatureLife: optional("chg/maxSigLife", seconds),
});
