import { type Action, type ActionName, fromTimestamp } from "@/lib/protocols/srs";
import { clientOf, controlOf } from "@/testing/sandbox";
import { readConnections } from "./test";

const fields = {
  ...{ Status: true, BilledUntil: true, RegistrarId: true, RegistrantRef: true },
  ...{ RegistrantContact: true, AdminContact: true, TechnicalContact: true, NameServers: true, DNSSEC: true },
};

/** A portal's sandbox, asked by the test itself in signed requests, so that the portal's word is not taken for it. */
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

  return {
    ask,
    control,
    details,
    expiry: async (name: string) => fromTimestamp((await details(name))!.BilledUntil!),
    /** Such as ["Create 12", "Renew 12"]. */
    async charges(DomainName: string) {
      const { BillingTrans } = await ask({ Action: "RegistrarAccountQry", DomainName });
      return BillingTrans.map(({ Type, BillingTerm }) => `${Type} ${BillingTerm}`).sort();
    },
    setFaults: (faults: object) => control("PUT", "/faults", faults),
    registerAtRival: (name: string, details = {}) =>
      control<{ udai: string }>("POST", "/rival/domains", {
        name,
        termMonths: 12,
        ageDays: 30,
        registrant: { name: "Tīeke Tours Ltd", email: "office@tieke.example" },
        ...details,
      }),
  };
}
