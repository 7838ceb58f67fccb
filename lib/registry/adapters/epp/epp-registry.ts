import { Problem } from "@/lib/platform/problem";
import { unlistedPortfolio } from "@/lib/registry/adapters/reads";
import * as epp from "@/lib/registry/protocols/epp";
import { type Registry, RegistryUnavailable } from "@/lib/registry/registry";
import { Link, type LinkContext } from "./link";
import { eppMessages } from "./messages";
import { eppReads } from "./reads";
import { eppCredentials, eppSettings, UNSET_IDN_TABLE } from "./settings";
import { eppWrites } from "./writes";

type EppHooks = Pick<epp.EppClientOptions, "log" | "beforeSend"> & Pick<LinkContext, "policies" | "now" | "codeKey">;

function noLedger(): Promise<never> {
  const fault = {
    id: "NOT_OFFERED",
    message: "This registry does not give its charges.",
    advice: "Import its statement.",
  };
  return Promise.reject(new RegistryUnavailable(fault));
}

export function openEppRegistry(storedSettings: unknown, storedCredentials: unknown, hooks: EppHooks): Registry {
  const { registrarId, idnTable = UNSET_IDN_TABLE, ...settings } = eppSettings.parse(storedSettings);
  const { log, beforeSend, ...context } = hooks;
  let client: epp.EppClient;
  try {
    client = new epp.EppClient({ ...settings, ...eppCredentials.parse(storedCredentials), log, beforeSend });
  } catch (error) {
    if (!(error instanceof RangeError || error instanceof epp.InvalidDocumentError)) throw error;
    throw new Problem(`The registry connection cannot be used. ${error.message}`, { cause: error });
  }
  const open = (): Promise<Link> => Link.open(client, { ...context, registrarId, idnTable });

  return {
    registrarId,
    ...eppReads(open),
    ...eppMessages(open),
    ...eppWrites(open),
    async readRegistrar() {
      // EPP has no account to read, but a poll needs a login and changes nothing.
      await (await open()).ask({ type: "poll:request" });
      return { registrarId, name: settings.user };
    },
    ...unlistedPortfolio,
    readAccountLines: noLedger,
    countAccountLines: noLedger,
    readInvoiceDates: noLedger,
    retire: () => void client.close(),
    close: () => void client.close(),
  };
}
