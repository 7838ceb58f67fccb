import { irsPolicy } from "@/lib/registry/adapters/epp/irs-policy";
import { type Action, type ActionName } from "@/lib/registry/protocols/srs";
import { openAdapter } from "@/testing/open-adapter";
import { statementCharges } from "@/testing/registry-ledger";
import { atRival } from "@/testing/rival";
import { clientOf, controlOf } from "@/testing/sandbox";
import { readConnections } from "./test";

const fields = {
  ...{ Status: true, BilledUntil: true, RegistrarId: true, RegistrantRef: true },
  ...{ RegistrantContact: true, AdminContact: true, TechnicalContact: true, NameServers: true, DNSSEC: true },
};

/** A portal's sandbox, asked by the test itself so that the portal's word is not taken for it. `ask` and `details` speak the SRS. */
export function registryOf(dataDir: string) {
  async function ask<Name extends ActionName>(
    action: Action<Name> & { Action: Name },
    as: "registrar" | "rival" = "registrar",
  ) {
    const client = await clientOf(readConnections(dataDir), as);
    const result = await client.send<Name>(action).finally(() => client.close());
    if (!result.ok) throw new Error(`The registry refused: ${result.error.ErrorId}`);
    return result.response;
  }
  const control: ReturnType<typeof controlOf> = (...call) => controlOf(readConnections(dataDir))(...call);
  const details = async (name: string) =>
    (await ask({ Action: "DomainDetailsQry", DomainNameFilter: [name], FieldList: fields })).Domain[0];
  /** One of our .nz domains, over either protocol. */
  async function domain(name: string) {
    const registry = await openAdapter(readConnections(dataDir), "registrar", [irsPolicy]);
    return (await registry.readDomains([name]).finally(() => registry.close())).get(name);
  }

  return {
    domain,
    ask,
    control,
    details,
    expiry: async (name: string) => (await domain(name))!.expiresAt,
    /** Those that stand, such as ["Create 12", "Renew 12"]. */
    async charges(DomainName: string) {
      if (readConnections(dataDir).epp.zones.some((zone) => DomainName.endsWith(`.${zone}`))) {
        const charges = (await statementCharges({ control })).filter(({ name }) => name === DomainName);
        return charges.map(({ type, months }) => `${type} ${months}`).sort();
      }
      const { BillingTrans } = await ask({ Action: "RegistrarAccountQry", DomainName });
      return BillingTrans.map(({ Type, BillingTerm }) => `${Type} ${BillingTerm}`).sort();
    },
    setFaults: (faults: object) => control("PUT", "/faults", faults),
    registerAtRival: async (name: string, details = {}) => ({ udai: await atRival({ control }, name, details) }),
  };
}
