import type { BulkActionType } from "@/lib/bulk/actions/bulk-action";

export const actionLabels: Record<BulkActionType, string> = {
  renew: "Renew",
  nameServers: "Change name servers",
  contacts: "Change contacts",
  privacy: "Change privacy",
  cancel: "Cancel",
  register: "Register",
  transfer: "Transfer in",
};

export const actionTypes = Object.keys(actionLabels) as BulkActionType[];

/** What can be done to domains that are with us. */
export const heldActionTypes: BulkActionType[] = ["renew", "nameServers", "contacts", "privacy", "cancel"];
