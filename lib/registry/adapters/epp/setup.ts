import { isIP } from "node:net";
import { z } from "zod";
import { Problem } from "@/lib/platform/problem";
import type { ConnectionSetup, KeyForm, SettingField, SettingValues } from "@/lib/registry/connection-setup";
import { caFields, describeCa, filesOf, readCa, readTimeoutMs, refuse, textOf } from "@/lib/registry/setting-values";
import {
  certificateFor,
  describeClientKey,
  generateClientKey,
  readClientKey,
  requestCertificate,
} from "./client-certificate";
import { irsPolicy } from "./irs-policy";
import { eppCredentials, type EppSettings, eppSettings, UNSET_IDN_TABLE, USUAL_IDN_TABLE } from "./settings";

/** RFC 5280's limit. */
const MAX_COMMON_NAME = 64;

const heldKey = eppCredentials
  .omit({ password: true })
  .extend({ request: z.string().optional(), requestedAt: z.string().optional() });

const fields: SettingField[] = [
  { name: "host", label: "Host", type: "text", identifies: true, hint: "The name of the registry’s EPP server." },
  { name: "port", label: "Port", type: "text", identifies: true },
  { name: "user", label: "EPP user", type: "text", identifies: true },
  { name: "password", label: "EPP password", type: "secret", identifies: true },
  {
    name: "registrarId",
    label: "Registrar id",
    type: "text",
    optional: true,
    identifies: true,
    hint: "What the registry calls you in its answers, if that is not the user. InternetNZ uses a number.",
  },
  ...caFields,
  { name: "timeout", label: "Time-out in seconds", type: "text" },
  {
    name: "idnTable",
    label: "IDN table",
    type: "text",
    optional: true,
    hint: "What the registry wants named when a name with macrons is registered. Latn is inferred from InternetNZ’s pages.",
  },
];

const key: KeyForm = {
  noun: "certificate",
  purpose: "It proves each connection to be ours. Its private key cannot be read back.",
  accepted: "The registry accepted our certificate and password",
  generateHint: "With the certificate request that InternetNZ asks for. The key never leaves the server.",
  fileHint: "PEM, as openssl writes it.",
  toGenerate: [
    {
      name: "environment",
      label: "The certificate is for",
      type: "choice",
      options: [
        { value: "ote", label: "The test system (OTE)" },
        { value: "prod", label: "Production" },
      ],
    },
    {
      name: "company",
      label: "Your registrar’s name",
      type: "text",
      hint: "It goes in the request, without its spaces.",
    },
  ],
  toUpload: [{ name: "certificate", label: "Its certificate", type: "files", hint: "PEM or DER, with any chain." }],
};

function valuesOf(stored?: unknown): SettingValues {
  const settings = stored ? eppSettings.parse(stored) : undefined;
  return {
    host: settings?.host ?? "",
    port: String(settings?.port ?? 700),
    user: settings?.user ?? "",
    registrarId: settings?.registrarId ?? "",
    timeout: String((settings?.timeoutMs ?? 60_000) / 1_000),
    idnTable: settings ? (settings.idnTable ?? "") : USUAL_IDN_TABLE,
  };
}

/** InternetNZ's shape: `<prod|ote>.<registrar id>.<name without spaces>.epp`. */
function commonNameFor(registrarId: string, { environment, company }: SettingValues): string {
  if (environment !== "ote" && environment !== "prod") {
    throw new Problem("Choose the system that it is for.", { field: "keyValues.environment" });
  }
  const field = "keyValues.company";
  const name = textOf(company)
    .normalize("NFD")
    .replace(/[^A-Za-z0-9.-]|^\.+|\.+$/g, "");
  if (name === "") throw new Problem("Enter your registrar’s name.", { field });
  const commonName = `${environment}.${registrarId}.${name}.epp`;
  const over = commonName.length - MAX_COMMON_NAME;
  if (over > 0)
    throw new Problem(`Shorten this by ${over}: a certificate’s name has at most 64 characters.`, { field });
  return commonName;
}

const isHost = (host: string): boolean =>
  isIP(host) !== 0 || (host.length <= 253 && host.split(".").every((label) => /^[a-z0-9-]{1,63}$/.test(label)));

export const eppSetup: ConnectionSetup = {
  label: "EPP",
  zones: [irsPolicy.zone],
  learnsZones: true,
  fields,
  key,
  valuesOf,

  async readSettings(given, stored) {
    const values = { ...valuesOf(stored), ...given };
    const [host, port, user] = [textOf(values.host).toLowerCase(), Number(textOf(values.port)), textOf(values.user)];
    const [registrarId, idnTable] = [textOf(values.registrarId) || user, textOf(values.idnTable)];
    if (!isHost(host)) refuse("host", "Enter the server's name alone, with no port and no https://.");
    if (!Number.isInteger(port) || port < 1 || port > 65_535) refuse("port", "Enter a port, from 1 to 65535.");
    if (!/^[!-~]{3,16}$/.test(user)) refuse("user", "An EPP user has 3 to 16 characters, and no spaces.");
    if (!/^[!-~]{1,16}$/.test(registrarId)) refuse("registrarId", "An id has up to 16 characters, and no spaces.");
    if (!/^[!-~]{0,200}$/.test(idnTable)) refuse("idnTable", "Enter the table's name, with no spaces.");
    const certificate = readCa(values, stored ? eppSettings.parse(stored).certificate : undefined);
    const timeoutMs = readTimeoutMs(values);
    const settings: EppSettings = {
      host,
      port,
      user,
      registrarId,
      certificate,
      timeoutMs,
      idnTable: idnTable || (stored ? eppSettings.parse(stored).idnTable : undefined),
    };
    return { name: host, settings };
  },

  withDefaults(given, stored) {
    const settings = eppSettings.parse(given);
    return {
      ...settings,
      idnTable: settings.idnTable ?? (stored ? eppSettings.parse(stored).idnTable : USUAL_IDN_TABLE),
    };
  },

  readSecrets(values, stored) {
    const password = textOf(values.password) || (stored ? eppCredentials.parse(stored).password : "");
    if (!/^[ -~]{6,16}$/.test(password)) refuse("password", "An EPP password has 6 to 16 plain characters.");
    return { password };
  },

  async describe(stored) {
    const { idnTable = UNSET_IDN_TABLE, ...settings } = eppSettings.parse(stored);
    const { host, port, user, registrarId, certificate, timeoutMs } = settings;
    return {
      Server: `${host}, port ${port}`,
      "EPP user": user,
      "Registrar id": registrarId,
      CA: describeCa(certificate),
      "Time-out": `${timeoutMs / 1_000} seconds`,
      "IDN table": [USUAL_IDN_TABLE, UNSET_IDN_TABLE].includes(idnTable) ? `${idnTable} (inferred)` : idnTable,
    };
  },

  async generateCredentials(stored, values, now) {
    const commonName = commonNameFor(eppSettings.parse(stored).registrarId, values);
    const clientKey = await generateClientKey();
    const request = await requestCertificate(clientKey, commonName);
    return { clientKey, clientCertificate: "", request, requestedAt: now.toISOString() };
  },

  async readCredentials(_stored, { file, passphrase, values }, now) {
    const clientKey = readClientKey(file, passphrase);
    const given = filesOf(values.certificate);
    // Some keep the key and its certificate in one file.
    const files = given.length === 0 && Buffer.from(file).includes("BEGIN CERTIFICATE-") ? [Buffer.from(file)] : given;
    return { clientKey, clientCertificate: certificateFor(clientKey, files, now, "keyValues.certificate") };
  },

  addCertificate(credentials, files, now) {
    const clientCertificate = certificateFor(heldKey.parse(credentials).clientKey, files, now, "certificate");
    return { ...(credentials as object), clientCertificate };
  },

  ourKey: async (_stored, credentials, now) => describeClientKey(heldKey.parse(credentials), now),
  registryKeys: async () => [],
};
