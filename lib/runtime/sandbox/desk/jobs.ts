/** The registry's jobs, by the names that its run logs use. */
export const jobLabels = {
  BuildDnsZoneFiles: "Build zone files",
  RenewDomains: "Renew domains",
  ReleaseDomains: "Release domains",
  GenerateDomainReport: "Domain report",
  GenerateStatsReport: "Statistics report",
  DeleteUnusedHandles: "Delete unused handles",
} as const;

export type DeskJob = keyof typeof jobLabels;

export const deskJobs = Object.keys(jobLabels) as DeskJob[];

export const labelOfJob = (job: string): string => (Object.hasOwn(jobLabels, job) ? jobLabels[job as DeskJob] : job);
