// What the setups of the protocols that sign with OpenPGP share.
import { describeKey, type KeySource, PgpError, type PublicKey, readPublicKeys } from "@/lib/registry/protocols/pgp";
import type { KeyFacts, KeyForm, SettingField, SettingValues } from "./connection-setup";
import { filesOf, refuse } from "./setting-values";

export const registryKeyFields: SettingField[] = [
  {
    name: "registryKeys",
    label: "The registry’s public keys",
    type: "files",
    identifies: true,
    hint: "OpenPGP key files. A reply counts only if one of them signed it.",
  },
  { name: "keepKeys", label: "Keep the present keys beside these", type: "switch", identifies: true, editOnly: true },
];

export const keyForm: KeyForm = {
  noun: "key",
  purpose: "It signs each request. Its private half cannot be read back.",
  accepted: "The registry accepted our signature, and we accepted theirs,",
  generateHint: "It is made on the server, and never leaves it.",
  fileHint: "As gpg --export-secret-keys writes it.",
  toGenerate: [],
  toUpload: [],
};

export async function readRegistryKeys(
  values: SettingValues,
  stored: string[] = [],
  read: (sources: KeySource[]) => Promise<PublicKey[]> = readPublicKeys,
): Promise<string[]> {
  const files = filesOf(values.registryKeys);
  if (files.length === 0) return stored.length > 0 ? stored : refuse("registryKeys", "Choose the registry's key file.");
  if (files.some((file) => file.includes("PRIVATE KEY BLOCK"))) {
    refuse("registryKeys", "This is a private key. Choose the public key that the registry gave you.");
  }
  const kept = values.keepKeys === true ? stored : [];
  const keys = await read([...kept, ...files]).catch((error: unknown) => {
    if (error instanceof PgpError) refuse("registryKeys", error.message);
    throw error;
  });
  return keys.map((key) => key.armor());
}

export async function factsOf(armoured: string[], allowLegacy: boolean, now: Date): Promise<KeyFacts[]> {
  const keys = await readPublicKeys(armoured);
  return Promise.all(
    keys.map(async (key) => {
      const facts = await describeKey(key, now);
      const status = allowLegacy && facts.status === "legacy" ? "valid" : facts.status;
      const file = { name: `${facts.fingerprint}.pub.asc`, type: "application/pgp-keys", label: "the public key" };
      return { ...facts, status, publicHalf: key.armor(), file };
    }),
  );
}
