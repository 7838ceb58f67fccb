import type { Role } from "@/lib/platform/database";

const everyone = ["admin", "staff", "billing", "readOnly"] as const;

const holders = {
  "portal:read": everyone,
  "domains:write": ["admin", "staff"],
  "customers:write": ["admin", "staff", "billing"],
  "files:upload": ["admin", "staff", "billing"],
  "jobs:stop": ["admin", "staff", "billing"],
  "handles:write": ["admin", "staff"],
  "messages:handle": ["admin", "staff"],
  "sync:run": ["admin", "staff"],
  "operations:settle": ["admin", "staff"],
  "sandbox:control": ["admin", "staff"],
  "sandbox:administer": ["admin"],
  "billing:read": ["admin", "billing", "readOnly"],
  "billing:write": ["admin", "billing"],
  "settings:write": ["admin"],
} as const satisfies Record<string, readonly Role[]>;

export type Permission = keyof typeof holders;

export function can(role: Role, permission: Permission): boolean {
  const roles: readonly Role[] = holders[permission];
  return roles.includes(role);
}
