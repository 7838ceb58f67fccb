import { InvalidArgumentError } from "commander";
import { roles } from "@/lib/office/access/roles";
import type { Role } from "@/lib/platform/database";

export const ROLE_CHOICES = "admin, staff, billing or read-only";

export function parseRole(typed: string): Role {
  const role = roles.find((one) => one.toLowerCase() === typed.toLowerCase().replace(/[-_ ]/g, ""));
  if (!role) throw new InvalidArgumentError(`It must be ${ROLE_CHOICES}.`);
  return role;
}
