import { encodeGreeting, type EppCommand, namespaces as ns } from "@/lib/registry/protocols/epp";
import { EppRefusal } from "./results";

/** What a login asked for. */
export interface Services {
  objectUris: readonly string[];
  extensionUris: readonly string[];
}

const offered: Services = {
  objectUris: [ns.domain, ns.host, ns.contact, ns.registry],
  extensionUris: [ns.rgp, ns.secDns, ns.idn, ns.fee011, ns.fee10, ns.fury20, ns.fury21, ns.furyRgp],
};

const objectUris: Partial<Record<string, string>> = {
  domain: ns.domain,
  host: ns.host,
  contact: ns.contact,
  zone: ns.registry,
};

/** By the codec's name for an extension, and then its version where it has several. */
const extensionUris: Partial<Record<string, string>> = {
  dnssec: ns.secDns,
  restore: ns.rgp,
  idn: ns.idn,
  "fee 1.0": ns.fee10,
  "fee 0.11": ns.fee011,
  "fury 2.1": ns.fury21,
  "fury 2.0": ns.fury20,
};

export function greetingAt(now: Date): string {
  return encodeGreeting({ serverId: "Rehita sandbox", serverTime: now.toISOString(), languages: ["en"], ...offered });
}

export function agreeServices(login: EppCommand<"login">): Services {
  if (login.language.toLowerCase() !== "en") throw new EppRefusal(2102, "The only language is en");
  // InternetNZ's own client names EPP itself as an object.
  const object = login.objectUris.find((uri) => uri !== ns.epp && !offered.objectUris.includes(uri));
  if (object) throw new EppRefusal(2307, `The greeting does not offer ${object}`);
  const extension = login.extensionUris.find((uri) => !offered.extensionUris.includes(uri));
  if (extension) throw new EppRefusal(2103, `The greeting does not offer ${extension}`);
  return { objectUris: login.objectUris, extensionUris: login.extensionUris };
}

/** Refuses an object or an extension that the login did not ask for, since ignoring it would drop part of a command. */
export function requireAgreed(agreed: Services, command: EppCommand): void {
  const object = objectUris[command.type.split(":")[0] ?? ""];
  if (object && !agreed.objectUris.includes(object)) throw new EppRefusal(2307, `The login did not ask for ${object}`);
  const [unknown] = command.unknown ?? [];
  if (unknown) {
    const code = unknown.parent === "extension" ? 2103 : 2001;
    throw new EppRefusal(code, `This command takes no ${unknown.name} of ${unknown.namespace}`);
  }
  const used: Record<string, object> = ("extensions" in command && command.extensions) || {};
  for (const [key, value] of Object.entries(used)) {
    const uri = extensionUris["version" in value ? `${key} ${String(value.version)}` : key];
    if (uri && !agreed.extensionUris.includes(uri)) throw new EppRefusal(2103, `The login did not ask for ${uri}`);
  }
}
