import { z } from "zod";
import { requireCustomer } from "@/lib/accounts/customers/require-customer";
import type { Actor } from "@/lib/platform/audit";
import { deleteUpload } from "@/lib/platform/files/uploads";
import { Problem } from "@/lib/platform/problem";
import { requireTerm } from "@/lib/registry/names/terms";
import type { Portal } from "@/lib/registry/operations/portal";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { type BulkAction, bulkAction } from "./bulk-action";
import { createBulkJob } from "./create-bulk-job";
import { bulkNames, readNames } from "./read-names";
import { nameServersFor } from "./tasks/fit-name-servers";

export const previewInput = z.object({ action: bulkAction, names: bulkNames });

/** Refuses, at its field, a choice that would have every row skipped. */
async function checkAction({ db }: Portal, action: BulkAction): Promise<void> {
  const [zone, another] = await servedZones(db);
  if (!zone) throw new Problem("No registry is connected yet.");
  const { policy } = zone;
  if ("termMonths" in action && !another) requireTerm(action.termMonths, policy);
  if (action.type === "register" || action.type === "transfer") await requireCustomerOf(db, action.customerId);
  if ("nameServers" in action) {
    const hosts = nameServersFor(action.nameServers, { name: "", policy });
    if (action.type === "nameServers" && hosts.length === 0) {
      throw new Problem("Enter at least one name server.", { field: "nameServers.0.host" });
    }
  }
  if (action.type === "contacts" && !Object.values(action.contacts).some(Boolean)) {
    throw new Problem("Choose at least one contact to change.", { field: "contacts" });
  }
}

async function requireCustomerOf(db: Portal["db"], id: string | undefined): Promise<void> {
  if (!id) throw new Problem("Choose a customer.", { field: "customerId" });
  await requireCustomer(db, id);
}

/** Fixes the names of a selection, a filter, a list or a file in a new job, for the worker to preview. */
export async function previewBulkJob(
  portal: Portal,
  actor: Actor,
  { action, names }: z.output<typeof previewInput>,
): Promise<{ id: string }> {
  await checkAction(portal, action);
  const given = await readNames(portal, actor, names, action.type === "transfer");
  const { id } = await createBulkJob(portal, actor, { action, ...given });
  if (names.from === "file") await deleteUpload(portal, names.uploadId);
  return { id };
}
