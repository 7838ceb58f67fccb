import type { Transaction } from "@/sandbox/engine/transaction";
import { buildZoneFiles } from "./build-zone-files";
import { deleteUnusedHandles } from "./delete-unused-handles";
import { generateDomainReport, generateStatsReport } from "./generate-reports";
import { settleDueDomains } from "./settle-due-domains";

export const completed = (total: number): string => `Completed (Total=${total})`;

/** What a schedule can run. Each gives its run log's details. */
export const processes = {
  RenewDomains: async (tx) => completed(await settleDueDomains(tx, "RenewDomains")),
  ReleaseDomains: async (tx) => completed(await settleDueDomains(tx, "ReleaseDomains")),
  DeleteUnusedHandles: async (tx) => completed(await deleteUnusedHandles(tx)),
  BuildDnsZoneFiles: buildZoneFiles,
  GenerateDomainReport: generateDomainReport,
  GenerateStatsReport: generateStatsReport,
} satisfies Record<string, (tx: Transaction) => Promise<string>>;

export type ProcessName = keyof typeof processes;

export const isJob = (name: string): name is ProcessName => Object.hasOwn(processes, name);
