// What every protocol's setup needs, to read a form.
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import { commonNameOf, readCertificates } from "./certificates";
import type { SettingField, SettingValues } from "./connection-setup";

export function refuse(field: string, message: string): never {
  throw new Problem(message, { field: `values.${field}` });
}

export const textOf = (value: SettingValues[string]): string => (typeof value === "string" ? value.trim() : "");

export const filesOf = (value: SettingValues[string]): Buffer[] =>
  textOf(value)
    .split(",")
    .filter(Boolean)
    .map((file) => Buffer.from(file, "base64"));

export const caFields: SettingField[] = [
  {
    name: "certificate",
    label: "The registry’s CA",
    type: "files",
    optional: true,
    identifies: true,
    hint: "PEM or DER. Needed if the registry issues its own TLS certificate.",
  },
  { name: "dropCertificate", label: "Forget the stored CA", type: "switch", identifies: true, editOnly: true },
];

export function readCa(values: SettingValues, stored: string | undefined): string | undefined {
  const files = filesOf(values.certificate);
  if (files.length === 0) return values.dropCertificate === true ? undefined : stored;
  return files
    .flatMap((file) => readCertificates(file) ?? refuse("certificate", "This is not a certificate, as PEM or DER."))
    .join("");
}

export function describeCa(pem: string | undefined): string {
  const authorities = (pem ? (readCertificates(Buffer.from(pem)) ?? []) : []).map(
    (certificate) => `${commonNameOf(certificate)}, until ${spellDate(new Date(certificate.validTo))}`,
  );
  return authorities.join("; ") || "The public ones that this server trusts";
}

export function readTimeoutMs(values: SettingValues): number {
  const seconds = Number(values.timeout);
  if (!(seconds >= 1 && seconds <= 86_400)) refuse("timeout", "Enter a number of seconds, from 1 to 86400.");
  return Math.ceil(seconds * 1_000);
}
