import { randomUUID } from "node:crypto";
import type { z } from "zod";
import { cancelDomain } from "@/lib/portfolio/domains/cancel-domain";
import { describeDomain } from "@/lib/portfolio/domains/describe-domain";
import { typedDomain } from "@/lib/portfolio/domains/get-domain";
import { restoreDomain } from "@/lib/portfolio/domains/restore-domain";
import { updateDomain, updateInput } from "@/lib/portfolio/domains/update-domain";
import { type Desk, staff } from "./fixtures";

export const hosts = (...names: string[]) => names.map((host) => ({ host, addresses: [] }));

/** What the domain's page would show now. */
export const seenOf = async (desk: Desk, name: string) => describeDomain(typedDomain(await desk.domain(name)));

export function edit(desk: Desk, name: string, changes: Partial<z.input<typeof updateInput>>, actor = staff) {
  return updateDomain(desk.portal, actor, updateInput.parse({ key: randomUUID(), name, ...changes }));
}

export const cancel = (desk: Desk, name: string) => cancelDomain(desk.portal, staff, { key: randomUUID(), name });
export const uncancel = (desk: Desk, name: string) => restoreDomain(desk.portal, staff, { key: randomUUID(), name });
