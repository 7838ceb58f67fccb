import type { DomainContact } from "@/lib/registry/model";
import type * as srs from "@/lib/registry/protocols/srs";
import type { RegistrarRecord, RegistryAccount } from "@/lib/registry/registrar";
import { RegistryUnavailable } from "@/lib/registry/registry";
import { diagnose } from "./diagnose";
import { readContact } from "./from-wire";
import { replyOf } from "./reads";

export function readRegistrar(registrar: srs.Registrar): RegistrarRecord {
  const read = (contact: srs.Contact = {}): DomainContact => ({
    ...readContact(contact),
    handleId: contact.HandleId || undefined,
  });
  return {
    registrarId: registrar.RegistrarId,
    name: registrar.Name,
    accountReference: registrar.AccRef || undefined,
    url: registrar.URL || undefined,
    contacts: {
      public: read(registrar.RegistrarPublicContact),
      registry: read(registrar.RegistrarSRSContact),
      technical: read(registrar.DefaultTechnicalContact),
    },
  };
}

export function srsAccount(client: srs.SrsClient, registrarId: string): RegistryAccount {
  return {
    async readRegistrar() {
      const reply = await client.send({ Action: "RegistrarDetailsQry" }).catch((failure: unknown) => {
        throw new RegistryUnavailable(diagnose(failure));
      });
      const ours = replyOf(reply).Registrar.find(({ RegistrarId }) => RegistrarId === registrarId);
      if (ours) return readRegistrar(ours);
      const message = `The registry answered, but gave no account for registrar ${registrarId}.`;
      throw new RegistryUnavailable({ id: "NO_ACCOUNT", message, advice: "Check the registrar id." });
    },
  };
}
