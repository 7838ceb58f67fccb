import type { DomainContact } from "./model";

export const registrarRoles = ["public", "registry", "technical"] as const;
export type RegistrarRole = (typeof registrarRoles)[number];

/** Our own account at a registry. */
export interface RegistrarRecord {
  registrarId: string;
  name: string;
  accountReference?: string;
  url?: string;
  /** What is left in our account, where it is paid in advance. */
  balanceCents?: number;
  /** Absent where the registry does not give them. */
  contacts?: Record<RegistrarRole, DomainContact>;
}

export interface RegistryAccount {
  /** It needs our credentials and costs the registry little, so it also serves to test a connection. */
  readRegistrar(): Promise<RegistrarRecord>;
}
