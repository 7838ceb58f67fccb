import { referenceUpkeep } from "@/lib/domains/assign-customer";
import { cancellation } from "@/lib/domains/cancel-domain";
import { transferCodeIssue } from "@/lib/domains/issue-transfer-code";
import { renewalTermUpkeep } from "@/lib/domains/keep-renewal-term";
import { registration } from "@/lib/domains/register-domain";
import { renewal } from "@/lib/domains/renew-domain";
import { restoration } from "@/lib/domains/restore-domain";
import { domainUpdate } from "@/lib/domains/update-domain";
import { handleCreation } from "@/lib/handles/create-handle";
import { handleDeletion } from "@/lib/handles/delete-handle";
import { handleUpdate } from "@/lib/handles/edit-handle";
import { hostCreation } from "@/lib/hosts/create-host";
import { hostDeletion } from "@/lib/hosts/delete-host";
import { hostUpdate } from "@/lib/hosts/update-host";
import type { Journal, OperationKind } from "@/lib/operations/journal";
import { closePlatform, openPlatform, type PlatformOptions } from "@/lib/platform/platform";
import { tellOfOutcome } from "@/lib/registrants/tell-of-change";
import { registrarUpdate } from "@/lib/registrar/update-registrar";
import { createRegistries } from "@/lib/registry/registries";
import { transferAnswer } from "@/lib/transfers/answer-transfer";
import { transferIn } from "@/lib/transfers/transfer-domain";

/** All that a use case needs. A process opens one. */
export type Portal = Journal;

/** Any process may have to finish any write, so each knows every kind. */
const kinds: OperationKind<never>[] = [
  registration,
  renewal,
  renewalTermUpkeep,
  domainUpdate,
  cancellation,
  restoration,
  referenceUpkeep,
  transferCodeIssue,
  transferIn,
  transferAnswer,
  registrarUpdate,
  handleCreation,
  handleUpdate,
  handleDeletion,
  hostCreation,
  hostUpdate,
  hostDeletion,
];

export function openPortal(options: PlatformOptions): Portal {
  const platform = openPlatform(options);
  return {
    ...platform,
    registries: createRegistries(platform),
    kinds: new Map(kinds.map((kind) => [kind.name, kind])),
    onSettled: tellOfOutcome,
  };
}

export async function closePortal(portal: Portal): Promise<void> {
  await portal.registries.close();
  await closePlatform(portal);
}
