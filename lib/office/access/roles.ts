import type { Role } from "@/lib/platform/database";

export const roles = ["admin", "staff", "billing", "readOnly"] as const satisfies Role[];

export const roleNames: Record<Role, string> = {
  admin: "Admin",
  staff: "Staff",
  billing: "Billing",
  readOnly: "Read-only",
};

export const roleDuties: Record<Role, string> = {
  admin: "Everything, with settings",
  staff: "Domains and customers; sees their charges",
  billing: "Customers, prices and the books",
  readOnly: "Looks, changes nothing",
};
