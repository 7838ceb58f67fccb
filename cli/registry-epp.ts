import { type Command, Option } from "commander";
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import { typedTimeZone } from "@/lib/portfolio/connections/edit-connection";
import { keyHealth } from "@/lib/portfolio/connections/key-expiry";
import { typedZone } from "@/lib/portfolio/connections/typed-zone";
import { eppSetup } from "@/lib/registry/adapters/epp/setup";
import { addEppFlags, type EppFlags, loadEppConnection } from "./epp/connection-flags";
import { parseRate, parseWith } from "./parse-flags";
import { InputError } from "./srs/read-input";
import { storeConnection } from "./store-connection";

interface AddFlags extends EppFlags {
  zone: string;
  registrarId?: string;
  idnTable?: string;
  template?: "gtld";
  billingTimeZone?: string;
  requestsPerSecond?: number;
}

export function addEppConnectionCommand(add: Command): void {
  const epp = add
    .command("epp")
    .description("store a connection to an EPP registry")
    .requiredOption(
      "--zone <zone>",
      "nz, a zone whose registry publishes its rules, or any with --template",
      parseWith(typedZone),
    )
    .addOption(
      new Option("--template <name>", "the rules to start from, if the registry publishes none").choices(["gtld"]),
    );
  addEppFlags(epp)
    .option("--registrar-id <id>", "what the registry calls you in its answers, if not the user")
    .option("--idn-table <name>", "the table that names with macrons are registered under, if not Latn")
    .option("--billing-time-zone <zone>", "where the registry cuts its months, if not UTC", parseWith(typedTimeZone))
    .option("--requests-per-second <count>", "the registry's rate limit, if not 200", parseRate)
    .action(addEpp);
}

/** A form's field, such as values.registrarId, is a flag here. */
export function asFlagProblem(error: unknown): never {
  if (error instanceof InputError) throw new Problem(error.message);
  if (!(error instanceof Problem && error.field)) throw error;
  const setting = error.field.replace("keyValues.", "client-").replace("values.", "");
  throw new Problem(`--${setting.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}: ${error.message}`);
}

async function readFlags(
  flags: AddFlags,
): Promise<{ name: string; settings: { registrarId: string }; credentials: object }> {
  const { password, clientKey, clientCertificate, certificate = "" } = await loadEppConnection(flags);
  if (!clientKey || !clientCertificate) {
    throw new Problem(
      "Give --client-certificate and --client-key. To have a key and its certificate request made, add the connection in Settings.",
    );
  }
  const { host, port, user, registrarId = "", idnTable = "", timeout } = flags;
  const { name, settings } = await eppSetup.readSettings({
    ...{ host, user, registrarId, idnTable },
    port: String(port),
    timeout: String(timeout),
    certificate: btoa(certificate),
  });
  const upload = { file: Buffer.from(clientKey), values: { certificate: btoa(clientCertificate) } };
  const key = await eppSetup.readCredentials(settings, upload, new Date());
  return { name, settings, credentials: { ...eppSetup.readSecrets?.({ password }), ...key } };
}

async function addEpp(flags: AddFlags): Promise<void> {
  const { zone, requestsPerSecond, billingTimeZone } = flags;
  // All of this is checked first, so that a slip does not leave a new live folder behind.
  const read = await readFlags(flags).catch(asFlagProblem);
  await storeConnection({
    ...read,
    zone,
    protocol: "epp",
    fromTemplate: flags.template !== undefined,
    requestsPerSecond,
    billingTimeZone,
  });
  const key = await eppSetup.ourKey(read.settings, read.credentials, new Date());
  if (key.expiresAt && keyHealth(key, new Date()) === "expiring") {
    console.error(`The certificate expires on ${spellDate(key.expiresAt)}. Rotate it in Settings before then.`);
  }
}
