import { dnssec, dnssecUpdate } from "./dnssec";
import {
  type Charge,
  fee011,
  fee10,
  type FeeAgreement,
  type FeeCheck,
  oldCheck,
  oldPrices,
  type Prices,
  type Reshape,
} from "./fees";
import { type Flat, group, type Group, type Of, one, optional } from "./fields";
import { furyCreate, furyInfo, furyUpdate } from "./fury";
import { grace, graceEnd, restore } from "./grace";
import { namespaces as ns } from "./namespaces";
import * as v from "./values";

const idn = group({ table: one("table", v.token(1)), unicodeName: optional("uname", v.label) });

export type FeeVersion = "1.0" | "0.11";
export type FuryVersion = "2.1" | "2.0";

/** Decoding says which version it found. Left out when encoding, it is the newest that the session has. */
type Fee<T> = Flat<T & { version?: FeeVersion }>;
type Fury<T> = Flat<T & { version?: FuryVersion }>;

/** The extensions that each command takes. */
export interface CommandExtensions {
  "domain:check": { fee?: Fee<FeeCheck> };
  "domain:create": {
    dnssec?: Of<typeof dnssec>;
    idn?: Of<typeof idn>;
    fee?: Fee<FeeAgreement>;
    fury?: Fury<Of<typeof furyCreate>>;
  };
  "domain:renew": { fee?: Fee<FeeAgreement> };
  "domain:transfer": { fee?: Fee<FeeAgreement> };
  "domain:update": {
    dnssec?: Of<typeof dnssecUpdate>;
    restore?: Of<typeof restore>;
    fee?: Fee<FeeAgreement>;
    fury?: Fury<Of<typeof furyUpdate>>;
  };
  "contact:create": { fury?: Fury<Of<typeof furyCreate>> };
  "contact:update": { fury?: Fury<Of<typeof furyUpdate>> };
}

export interface ResponseExtensions {
  dnssec?: Of<typeof dnssec>;
  /** The grace periods that a domain is in. */
  grace?: Of<typeof grace>;
  /** When Fury's present one ends. */
  graceEnd?: Of<typeof graceEnd>;
  /** The state that a restore left the domain in. */
  restore?: Of<typeof grace>;
  idn?: Of<typeof idn>;
  fury?: Fury<Of<typeof furyInfo>>;
  /** The answer to a check's `fee`. */
  prices?: Fee<Prices>;
  /** What a write cost or refunded. */
  fee?: Fee<Charge & { command: "create" | "renew" | "transfer" | "update" | "delete" }>;
}

export interface Extension {
  key: string;
  namespace: string;
  element: string;
  type: Group<unknown>;
  /** Properties that tell apart the elements that share a key. */
  tags?: Record<string, string>;
  reshape?: Reshape<unknown, unknown>;
}

function plain(key: string, namespace: string, element: string, type: Group<unknown>): Extension {
  return { key, namespace, element, type };
}

function fury(element: string, type: Group<unknown>): Extension[] {
  return [
    { ...plain("fury", ns.fury21, element, type), tags: { version: "2.1" } },
    { ...plain("fury", ns.fury20, element, type), tags: { version: "2.0" } },
  ];
}

function fee(
  element: string,
  current: Group<unknown>,
  old: Group<unknown>,
  { key = "fee", tags, reshape }: Partial<Extension> = {},
): Extension[] {
  return [
    { ...plain(key, ns.fee10, element, current), tags: { version: "1.0", ...tags } },
    { ...plain(key, ns.fee011, element, old), tags: { version: "0.11", ...tags }, reshape },
  ];
}

const agreement = (element: string): Extension[] => fee(element, fee10.agreement, fee011.agreement);
const charge = (command: string, element: string, old: Group<unknown> = fee011.charge): Extension[] =>
  fee(element, fee10.charge, old, { tags: { command } });

export const commandExtensions: Partial<Record<string, Extension[]>> = {
  "domain:check": fee("check", fee10.check, fee011.check, { reshape: oldCheck }),
  "domain:create": [
    plain("dnssec", ns.secDns, "create", dnssec),
    plain("idn", ns.idn, "data", idn),
    ...agreement("create"),
    ...fury("create", furyCreate),
  ],
  "domain:renew": agreement("renew"),
  "domain:transfer": agreement("transfer"),
  "domain:update": [
    plain("dnssec", ns.secDns, "update", dnssecUpdate),
    plain("restore", ns.rgp, "update", restore),
    ...agreement("update"),
    ...fury("update", furyUpdate),
  ],
  "contact:create": fury("create", furyCreate),
  "contact:update": fury("update", furyUpdate),
} satisfies Record<keyof CommandExtensions, Extension[]>;

export const responseExtensions: Extension[] = [
  plain("dnssec", ns.secDns, "infData", dnssec),
  plain("grace", ns.rgp, "infData", grace),
  plain("graceEnd", ns.furyRgp, "rgpInfo", graceEnd),
  plain("restore", ns.rgp, "upData", grace),
  plain("idn", ns.idn, "data", idn),
  ...fury("info", furyInfo),
  ...fee("chkData", fee10.prices, fee011.prices, { key: "prices", reshape: oldPrices }),
  ...charge("create", "creData"),
  ...charge("renew", "renData"),
  ...charge("transfer", "trnData", fee011.transferCharge),
  ...charge("update", "updData"),
  ...charge("delete", "delData", fee011.deleteCharge),
];
