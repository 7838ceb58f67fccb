import type { Permission } from "@/lib/office/access/permissions";

/** Each is a page at /settings/<slug>. The first that a role may open is where /settings leads. */
export const settingsSections = [
  { slug: "registrar", label: "Registrar", permission: "portal:read" },
  { slug: "self-service", label: "Self-service", permission: "portal:read" },
  { slug: "users", label: "Users", permission: "settings:write" },
  { slug: "sign-in", label: "Sign-in", permission: "settings:write" },
  { slug: "connections", label: "Connections", permission: "settings:write" },
  { slug: "api", label: "API", permission: "settings:write" },
  { slug: "background", label: "Background work", permission: "portal:read" },
  { slug: "account", label: "Your account", permission: "portal:read" },
] as const satisfies { slug: string; label: string; permission: Permission }[];

export type SectionSlug = (typeof settingsSections)[number]["slug"];
