import { isIP } from "node:net";
import { formatCents } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import type { ConnectionSetup, SettingField, SettingValues } from "@/lib/registry/connection-setup";
import { factsOf, keyForm, readRegistryKeys, registryKeyFields } from "@/lib/registry/pgp-settings";
import * as core from "@/lib/registry/protocols/core";
import { readTimeoutMs, refuse, textOf } from "@/lib/registry/setting-values";
import { corePolicy } from "./core-policy";
import { coreCredentials, type CoreSettings, coreSettings } from "./settings";

const fields: SettingField[] = [
  { name: "host", label: "Host", type: "text", identifies: true },
  { name: "port", label: "Port", type: "text", identifies: true },
  { name: "registrarId", label: "Registrar id", type: "text", identifies: true, hint: "Such as CORE-326." },
  ...registryKeyFields,
  {
    name: "listen",
    label: "Take the registry’s mail on",
    type: "text",
    optional: true,
    identifies: true,
    hint: "A port, or address:port, to which your mail server relays it. Without it, nothing tells you that another registrar wants a domain.",
  },
  {
    name: "unitPrice",
    label: "A billing unit, in dollars",
    type: "text",
    hint: "The registry gives its costs in units.",
  },
  { name: "timeout", label: "Time-out in seconds", type: "text" },
];

function readPort(field: string, typed: string): number {
  if (!/^\d{1,5}$/.test(typed) || Number(typed) < 1 || Number(typed) > 65_535)
    refuse(field, "Enter a port, from 1 to 65535.");
  return Number(typed);
}

function readListen(typed: string): CoreSettings["listen"] {
  if (!typed) return undefined;
  const colon = typed.lastIndexOf(":");
  const host = colon < 0 ? "127.0.0.1" : typed.slice(0, colon).replace(/^\[(.*)\]$/, "$1");
  if (!isIP(host)) refuse("listen", "Enter a port, or an IP address and a port, such as 127.0.0.1:2525.");
  return { host, port: readPort("listen", typed.slice(colon + 1)) };
}

const writeListen = ({ listen }: CoreSettings): string => (listen ? `${listen.host}:${listen.port}` : "");

function valuesOf(stored?: unknown): SettingValues {
  const settings = stored ? coreSettings.parse(stored) : undefined;
  return {
    host: settings?.host ?? "",
    port: String(settings?.port ?? core.USUAL_PORT),
    registrarId: settings?.registrarId ?? "",
    listen: settings ? writeListen(settings) : "",
    unitPrice: core.writeUnits(settings?.unitCents ?? 100),
    timeout: String((settings?.timeoutMs ?? 60_000) / 1_000),
  };
}

export const coreSetup: ConnectionSetup = {
  label: "CORE SRSP",
  zones: [corePolicy.zone],
  learnsZones: false,
  fields,
  key: { ...keyForm, fileHint: `${keyForm.fileHint} CORE accepts only DSA keys of 1024 bits.` },
  valuesOf,

  async readSettings(given, stored) {
    const values = { ...valuesOf(stored), ...given };
    const [host, registrarId] = [textOf(values.host).toLowerCase(), textOf(values.registrarId).toUpperCase()];
    if (!isIP(host) && !/^[a-z\d_.-]{1,253}$/.test(host)) refuse("host", "Enter the server's name or address alone.");
    const port = readPort("port", textOf(values.port));
    if (!core.isRegistrarId(registrarId))
      refuse("registrarId", "Enter the handle that the registry gave you, such as CORE-326.");
    const held = stored ? coreSettings.parse(stored).registryKeys : [];
    const registryKeys = await readRegistryKeys(values, held, core.readVerifyingKeys);
    const listen = readListen(textOf(values.listen));
    const unitCents = core.readUnits(textOf(values.unitPrice).replace(/^\$/, "")) ?? 0;
    if (unitCents < 1 || unitCents > 100_000) refuse("unitPrice", "Enter an amount from 0.01 to 1000.00.");
    const settings: CoreSettings = {
      host,
      port,
      registrarId,
      registryKeys,
      listen,
      unitCents,
      timeoutMs: readTimeoutMs(values),
    };
    return { name: host, settings };
  },

  describe(stored) {
    const settings = coreSettings.parse(stored);
    return Promise.resolve({
      Server: `${settings.host}, port ${settings.port}`,
      "Registrar id": settings.registrarId,
      "Its mail is taken on": writeListen(settings) || "Nowhere, so nothing tells us of a transfer",
      "A billing unit": formatCents(settings.unitCents),
      "Time-out": `${settings.timeoutMs / 1_000} seconds`,
      Signatures: "DSA and SHA-1, as CORE demands",
    });
  },

  async generateCredentials(stored) {
    const { privateKey } = await core.generateDsaKey({ name: `Registrar ${coreSettings.parse(stored).registrarId}` });
    return { signingKey: privateKey };
  },

  async readCredentials(_stored, { file, passphrase }) {
    try {
      return { signingKey: (await core.readSigningKey(file, passphrase)).armor() };
    } catch (error) {
      if (!(error instanceof core.PgpError)) throw error;
      throw new Problem(error.message, { field: error.fault.startsWith("passphrase") ? "passphrase" : "keyFile" });
    }
  },

  async ourKey(_stored, credentials, now) {
    const [key] = await factsOf([coreCredentials.parse(credentials).signingKey], true, now);
    if (!key) throw new Error("The connection has no key");
    return key;
  },

  registryKeys: (stored, now) => factsOf(coreSettings.parse(stored).registryKeys, true, now),
};
