const ietf = "urn:ietf:params:xml:ns:";

export const namespaces = {
  epp: `${ietf}epp-1.0`,
  domain: `${ietf}domain-1.0`,
  contact: `${ietf}contact-1.0`,
  host: `${ietf}host-1.0`,
  /** The Registry Mapping. */
  registry: `${ietf}epp:registry-0.2`,
  secDns: `${ietf}secDNS-1.1`,
  rgp: `${ietf}rgp-1.0`,
  idn: `${ietf}idn-1.0`,
  fee011: `${ietf}fee-0.11`,
  fee10: `${ietf}epp:fee-1.0`,
  fury20: `${ietf}fury-2.0`,
  fury21: `${ietf}fury-2.1`,
  furyRgp: `${ietf}fury-rgp-1.0`,
} as const;

/** The customary prefixes, which some clients and servers depend on although they should not. */
export const prefixes: ReadonlyMap<string, string> = new Map([
  [namespaces.domain, "domain"],
  [namespaces.contact, "contact"],
  [namespaces.host, "host"],
  [namespaces.registry, "registry"],
  [namespaces.secDns, "secDNS"],
  [namespaces.rgp, "rgp"],
  [namespaces.idn, "idn"],
  [namespaces.fee011, "fee"],
  [namespaces.fee10, "fee"],
  [namespaces.fury20, "fury"],
  [namespaces.fury21, "fury"],
  [namespaces.furyRgp, "fury-rgp"],
]);
