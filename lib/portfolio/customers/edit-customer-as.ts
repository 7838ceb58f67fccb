import { can } from "@/lib/office/access/permissions";
import type { Actor } from "@/lib/platform/audit";
import type { Role } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import { type CustomerEdited, type CustomerEditInput, editCustomer } from "./edit-customer";

/** An edit by a role that may change customers, but perhaps not their handles or domains. */
export function editCustomerAs(
  portal: Portal,
  actor: Actor & { role: Role },
  input: CustomerEditInput,
): Promise<CustomerEdited> {
  if (input.handleIds.length > 0 && !can(actor.role, "handles:write")) {
    throw new Problem("Your role cannot change handles. Ask an admin if you need to.");
  }
  return editCustomer(portal, actor, input);
}
