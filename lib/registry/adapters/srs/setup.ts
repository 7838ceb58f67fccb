import { Problem } from "@/lib/platform/problem";
import type { ConnectionSetup, SettingField, SettingValues } from "@/lib/registry/connection-setup";
import { factsOf, keyForm, readRegistryKeys, registryKeyFields } from "@/lib/registry/pgp-settings";
import * as srs from "@/lib/registry/protocols/srs";
import { caFields, describeCa, readCa, readTimeoutMs, refuse, textOf } from "@/lib/registry/setting-values";
import { nzPolicy } from "./nz-policy";
import { srsCredentials, type SrsSettings, srsSettings } from "./srs-registry";

const USUAL_VERSION = "8.0";

const fields: SettingField[] = [
  { name: "url", label: "URL", type: "text", identifies: true, hint: "Such as https://host/srs/registrar." },
  { name: "registrarId", label: "Registrar id", type: "text", identifies: true },
  ...registryKeyFields,
  ...caFields,
  { name: "timeout", label: "Time-out in seconds", type: "text" },
  { name: "version", label: "Protocol version", type: "text" },
  {
    name: "allowLegacy",
    label: "Allow legacy signatures",
    type: "switch",
    hint: "SHA-1, DSA and 1024-bit RSA. They are weak, so allow them only if the registry needs them.",
  },
];

function readUrl(typed: string): URL {
  const url = typed.length <= 500 && URL.canParse(typed) ? new URL(typed) : undefined;
  if (url?.protocol !== "https:") refuse("url", "Enter the registry's address, beginning with https://.");
  if (url.username || url.password) refuse("url", "Leave the user name and password out of the address.");
  return url;
}

function valuesOf(stored?: unknown): SettingValues {
  const settings = stored ? srsSettings.parse(stored) : undefined;
  return {
    url: settings?.url ?? "",
    registrarId: settings?.registrarId ?? "",
    timeout: String((settings?.timeoutMs ?? 180_000) / 1_000),
    version: settings?.version ?? USUAL_VERSION,
    allowLegacy: settings?.allowLegacy ?? false,
  };
}

export const srsSetup: ConnectionSetup = {
  label: "SRS",
  zones: [nzPolicy.zone],
  learnsZones: false,
  fields,
  key: keyForm,
  valuesOf,

  async readSettings(given, stored) {
    const old = stored ? srsSettings.parse(stored) : undefined;
    const values = { ...valuesOf(stored), ...given };
    const url = readUrl(textOf(values.url));
    const [id, version] = [textOf(values.registrarId), textOf(values.version)];
    if (!/^\d{1,15}$/.test(id)) refuse("registrarId", "Enter the whole number that the registry gave you.");
    const registryKeys = await readRegistryKeys(values, old?.registryKeys);
    const certificate = readCa(values, old?.certificate);
    const timeoutMs = readTimeoutMs(values);
    if (!/^\d{1,3}\.\d{1,3}$/.test(version)) refuse("version", `Enter a version such as ${USUAL_VERSION}.`);
    const settings: SrsSettings = {
      url: url.href,
      registrarId: String(Number(id)),
      registryKeys,
      certificate,
      timeoutMs,
      version: version === USUAL_VERSION ? undefined : version,
      allowLegacy: values.allowLegacy === true,
    };
    return { name: url.host, settings };
  },

  async describe(stored) {
    const { url, registrarId, certificate, timeoutMs, version, allowLegacy } = srsSettings.parse(stored);
    return {
      URL: url,
      "Registrar id": registrarId,
      CA: describeCa(certificate),
      "Time-out": `${timeoutMs / 1_000} seconds`,
      "Protocol version": version ?? USUAL_VERSION,
      "Legacy signatures": allowLegacy ? "Allowed" : "Refused",
    };
  },

  async generateCredentials(stored) {
    const { privateKey } = await srs.generateKey({ name: `Registrar ${srsSettings.parse(stored).registrarId}` });
    return { signingKey: privateKey };
  },

  async readCredentials(stored, { file, passphrase }) {
    const { allowLegacy } = srsSettings.parse(stored);
    try {
      return { signingKey: (await srs.readPrivateKey(file, { passphrase, allowLegacy })).armor() };
    } catch (error) {
      if (!(error instanceof srs.PgpError)) throw error;
      throw new Problem(error.message, { field: error.fault.startsWith("passphrase") ? "passphrase" : "keyFile" });
    }
  },

  async ourKey(stored, credentials, now) {
    const { signingKey } = srsCredentials.parse(credentials);
    const [key] = await factsOf([await srs.withoutSha3(signingKey)], srsSettings.parse(stored).allowLegacy, now);
    if (!key) throw new Error("The connection has no key");
    return key;
  },

  registryKeys(stored, now) {
    const { registryKeys, allowLegacy } = srsSettings.parse(stored);
    return factsOf(registryKeys, allowLegacy, now);
  },
};
