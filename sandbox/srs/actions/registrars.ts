import { readPublicKeys, type RoleName } from "@/lib/registry/protocols/srs";
import type * as srs from "@/lib/registry/protocols/srs";
import type { Registrar } from "@/sandbox/engine/model";
import { invalidField } from "@/sandbox/engine/refusal";
import { createRegistrar } from "@/sandbox/engine/registrars/create-registrar";
import { findRegistrars, isRegistry } from "@/sandbox/engine/registrars/store";
import { type RegistrarChange, updateRegistrar } from "@/sandbox/engine/registrars/update-registrar";
import { SrsRefusal } from "@/sandbox/srs/errors";
import { type Handler, readOwnId, readRegistrarId } from "@/sandbox/srs/handler";
import { readContact, writeContact } from "@/sandbox/srs/wire/contacts";
import { readRange, writeAudit } from "@/sandbox/srs/wire/dates";

export const registrarDetailsQry: Handler<"RegistrarDetailsQry"> = async (tx, { registrar }, action) => {
  if (action.NameFilter !== undefined && !isRegistry(registrar)) {
    throw new SrsRefusal("NOT_PERMITTED_TO_FILTER_REGISTRAR_BY_NAME", "Only the registry may search by name");
  }
  const everyone = isRegistry(registrar) && action.RegistrarId === undefined;
  const history = readRange(action.ResultDateRange);
  const id = everyone ? undefined : readOwnId(registrar, action.RegistrarId, "RegistrarId");
  const ofAnyProtocol = await findRegistrars(tx, { id, name: action.NameFilter, history });
  const found = ofAnyProtocol.filter((version) => tx.registrars.has(version.id));
  const withheld = history && { Allowed2LDs: undefined, Roles: undefined };
  return { Rows: found.length, Registrar: found.map((version) => ({ ...writeRegistrar(version), ...withheld })) };
};

export const registrarCreate: Handler<"RegistrarCreate"> = async (tx, { audit }, action) => {
  const id = readRegistrarId(action.RegistrarId, "RegistrarId");
  if (id === 0) throw invalidField(action.RegistrarId, "RegistrarId");
  return { Registrar: [writeRegistrar(await createRegistrar(tx, audit, id, await readChange(action)))] };
};

export const registrarUpdate: Handler<"RegistrarUpdate"> = async (tx, actor, action) => ({
  Rows: 1,
  Registrar: [writeRegistrar(await updateRegistrar(tx, actor, await readChange(action)))],
});

async function readChange(action: srs.Action<"RegistrarCreate" | "RegistrarUpdate">): Promise<RegistrarChange> {
  const { RegistrarPublicContact, RegistrarSRSContact, DefaultTechnicalContact, EncryptKeys, Allowed2LDs } = action;
  await checkKeys(EncryptKeys?.EncryptKey ?? []);
  return {
    name: action.Name,
    accountRef: action.AccRef,
    url: action.URL,
    publicContact: RegistrarPublicContact && readContact(RegistrarPublicContact),
    registryContact: RegistrarSRSContact && readContact(RegistrarSRSContact),
    defaultTechnical: DefaultTechnicalContact && readContact(DefaultTechnicalContact),
    publicKeys: EncryptKeys && (EncryptKeys.EncryptKey ?? []),
    allowedSecondLevels: Allowed2LDs && (Allowed2LDs.SecondLD ?? []).map(({ DomainName }) => DomainName.toLowerCase()),
    roles: action.Roles && (action.Roles.Role ?? []).map(({ RoleName }) => RoleName),
    password: action.EPPAuth?.Password,
  };
}

async function checkKeys(keys: string[]): Promise<void> {
  const refuse = (why: string): never => {
    throw new SrsRefusal("PUBLIC_KEY_INVALID", "A public key cannot be read", [why]);
  };
  // It would be stored, and shown in every reply about the account.
  if (keys.some((key) => key.includes("PRIVATE KEY BLOCK"))) refuse("This is a private key.");
  await readPublicKeys(keys).catch((error: Error) => refuse(error.message));
}

function writeRegistrar(registrar: Registrar): srs.Registrar {
  return {
    RegistrarId: String(registrar.id),
    Name: registrar.name,
    AccRef: registrar.accountRef,
    URL: registrar.url,
    RegistrarPublicContact: writeContact(registrar.publicContact),
    RegistrarSRSContact: writeContact(registrar.registryContact),
    DefaultTechnicalContact: writeContact(registrar.defaultTechnical),
    EncryptKeys: { EncryptKey: registrar.publicKeys },
    Allowed2LDs: { SecondLD: registrar.allowedSecondLevels.map((DomainName) => ({ DomainName })) },
    Roles: { Role: registrar.roles.map((role) => ({ RoleName: role as RoleName })) },
    AuditDetails: writeAudit(registrar),
  };
}
