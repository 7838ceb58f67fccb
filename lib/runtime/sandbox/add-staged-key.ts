import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { addCertificate } from "@/lib/portfolio/connections/add-certificate";
import { requireStagedKey, type StagedKeyInput } from "@/lib/portfolio/connections/rotate-key";
import type { Portal } from "@/lib/registry/operations/portal";
import { control } from "./control";

const issued = z.object({ certificate: z.string() });

/** Does what a real registry's staff would do on being sent the staged key's public half, or its certificate request. */
export async function addStagedKeyAtSandbox(portal: Portal, actor: Actor, input: StagedKeyInput): Promise<void> {
  const { key } = await requireStagedKey(portal, input);
  if (key.status === "requested") {
    const answer = await control(portal, "POST", "/registry/issue-certificate", { request: key.publicHalf });
    return addCertificate(portal, actor, { ...input, certificate: btoa(issued.parse(answer).certificate) });
  }
  await control(portal, "POST", "/registry/add-key", { publicKey: key.publicHalf });
  const summary = `Had the sandbox's registry add the key ${key.fingerprint}`;
  await audit(portal.db, { at: await portal.clock.now(), actor, event: "sandbox.addKey", subject: "sandbox", summary });
}
