import type { RegistrarRole } from "@/lib/registry/registrar";

export const registrarContactNames: Record<RegistrarRole, string> = {
  public: "Public contact",
  registry: "Contact for the registry",
  technical: "Default technical contact",
};
