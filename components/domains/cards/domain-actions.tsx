import type { ReactNode } from "react";
import { RenewDialog } from "@/components/domains/renew-dialog";
import type { DomainCardProps } from "./card-props";

export function DomainActions({ domain, canWrite }: DomainCardProps): ReactNode {
  if (!canWrite || domain.status !== "active" || domain.lockedAt) return null;
  return <RenewDialog name={domain.name} unicodeName={domain.unicodeName} />;
}
