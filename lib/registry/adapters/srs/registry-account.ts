import { Problem } from "@/lib/platform/problem";
import * as srs from "@/lib/registry/protocols/srs";
import { faultOfFailure } from "./faults";

interface RegistryAccountOptions {
  url: string;
  certificate: string;
  id: number;
  signingKey: string;
  registryKey: string;
}

/** The last version to have BuildDnsZoneFiles and GenerateDomainReport. */
const DRAFT_VERSION = "5.4";
const TIMEOUT_MS = 60_000;

/** Signed requests as the registry's own account. Any failure is a Problem. */
export interface RegistryAccount {
  ask<Name extends srs.QueryActionName>(query: srs.Action & { Action: Name }): Promise<srs.Reply<Name>>;
  /** `fields` says which form field an error id, or a field named in an error, belongs to. */
  write<Name extends srs.WriteActionName>(
    action: srs.Action<srs.WriteActionName> & { Action: Name },
    fields?: Record<string, string>,
  ): Promise<Pick<srs.SrsResponse, "Domain">>;
}

export async function asRegistry<Result>(
  options: RegistryAccountOptions,
  work: (account: RegistryAccount) => Promise<Result>,
): Promise<Result> {
  const client = new srs.SrsClient({
    ...{ url: options.url, certificate: options.certificate, registrarId: options.id },
    ...{ version: DRAFT_VERSION, timeoutMs: TIMEOUT_MS },
    signingKey: await srs.readPrivateKey(options.signingKey),
    registryKeys: await srs.readPublicKeys(options.registryKey),
  });

  async function ask<Name extends srs.QueryActionName>(query: srs.Action & { Action: Name }): Promise<srs.Reply<Name>> {
    const result = await client.send<Name>(query);
    if (!result.ok) throw problemOf(result.error);
    return result.response;
  }

  async function write(
    action: srs.Action<srs.WriteActionName>,
    fields?: Record<string, string>,
  ): Promise<srs.SrsResponse> {
    const result = await client.send<srs.ActionName>(action).catch((failure: unknown) => {
      if (!(failure instanceof srs.NoAnswerError)) throw failure;
    });
    // A lost reply, and a form that was sent twice, are both settled by what the registry kept under the id.
    const isSettled = result && (result.ok || result.error.ErrorId !== "ACTION_ID_ALREADY_USED");
    const response: srs.SrsResponse | undefined = isSettled
      ? result.response
      : (await ask({ Action: "GetMessages", ActionId: action.ActionId })).Response[0];
    if (!response) throw new Problem("The request did not reach the registry, so nothing was changed.");
    if (response.Error) throw problemOf(response.Error, fields);
    return response;
  }

  try {
    return await work({ ask, write });
  } catch (failure) {
    throw failure instanceof Problem ? failure : new Problem(faultOfFailure(failure).message, { cause: failure });
  } finally {
    client.close();
  }
}

function problemOf(
  { ErrorId, Description, ErrorDetails = [] }: srs.SrsError,
  fields: Record<string, string> = {},
): Problem {
  const named = [ErrorId, ...ErrorDetails].find((word) => Object.hasOwn(fields, word));
  const details = ErrorDetails.filter((detail) => detail !== "" && detail !== named).join(", ");
  return new Problem(`${Description}${details && ` (${details})`}.`, { field: named && fields[named] });
}
