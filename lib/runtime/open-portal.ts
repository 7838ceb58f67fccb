import { closePlatform, openPlatform, type PlatformOptions } from "@/lib/platform/platform";
import { referenceUpkeep } from "@/lib/portfolio/domains/assign-customer";
import { cancellation } from "@/lib/portfolio/domains/cancel-domain";
import { transferCodeIssue } from "@/lib/portfolio/domains/issue-transfer-code";
import { renewalTermUpkeep } from "@/lib/portfolio/domains/keep-renewal-term";
import { registration } from "@/lib/portfolio/domains/register-domain";
import { renewal } from "@/lib/portfolio/domains/renew-domain";
import { restoration } from "@/lib/portfolio/domains/restore-domain";
import { domainUpdate } from "@/lib/portfolio/domains/update-domain";
import { handleCreation } from "@/lib/portfolio/handles/create-handle";
import { handleDeletion } from "@/lib/portfolio/handles/delete-handle";
import { handleUpdate } from "@/lib/portfolio/handles/edit-handle";
import { hostCreation } from "@/lib/portfolio/hosts/create-host";
import { hostDeletion } from "@/lib/portfolio/hosts/delete-host";
import { hostUpdate } from "@/lib/portfolio/hosts/update-host";
import { registrarUpdate } from "@/lib/portfolio/registrar/update-registrar";
import { transferAnswer } from "@/lib/portfolio/transfers/answer-transfer";
import { transferIn } from "@/lib/portfolio/transfers/transfer-domain";
import type { OperationKind } from "@/lib/registry/operations/journal";
import type { Portal } from "@/lib/registry/operations/portal";
import { createRegistries } from "@/lib/registry/registries";

/** Any process may have to finish any write, so each knows every kind. */
const kinds: OperationKind<unknown>[] = [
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
  };
}

export async function closePortal(portal: Portal): Promise<void> {
  await portal.registries.close();
  await closePlatform(portal);
}
