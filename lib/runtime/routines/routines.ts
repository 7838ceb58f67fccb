import { tidyBulkJobs } from "@/lib/bulk/actions/tidy-bulk-jobs";
import { tidyImports } from "@/lib/bulk/imports/run-imports";
import { forgetOldWrites } from "@/lib/channels/api/write-once";
import { channelConsumers } from "@/lib/channels/consumers";
import { sendReminders } from "@/lib/channels/registrants/send-reminders";
import { tidySelfService } from "@/lib/channels/registrants/tidy-self-service";
import { transferRoutines } from "@/lib/channels/transfer-page/transfer-routines";
import { sendMail } from "@/lib/office/mail/send-mail";
import { checkConnections } from "@/lib/portfolio/connections/check-connection";
import { portfolioConsumers } from "@/lib/portfolio/consumers";
import { sendReferences } from "@/lib/portfolio/customers/send-references";
import { checkRenewalTerms } from "@/lib/portfolio/domains/check-renewal-terms";
import { foldTally } from "@/lib/portfolio/domains/tally";
import { billExpiryMoves } from "@/lib/portfolio/expiry/bill-moves";
import { tendExpiries } from "@/lib/portfolio/expiry/tend-expiries";
import { MESSAGES_ROUTINE } from "@/lib/portfolio/messages/inbox-state";
import { processMessages } from "@/lib/portfolio/messages/process-messages";
import { scrubMessages } from "@/lib/portfolio/messages/scrub-messages";
import { startNightlySyncs } from "@/lib/portfolio/sync/start-sync";
import { fetchAllLedgers } from "@/lib/reconciliation/matching/fetch-ledger";
import { matchAllLines } from "@/lib/reconciliation/matching/match-lines";
import { scrubOldCodes } from "@/lib/registry/operations/evidence";
import { jobRoutine } from "@/lib/registry/routines/job-routine";
import { connectionLanes } from "@/lib/registry/routines/lanes";
import type { Routine } from "@/lib/registry/routines/routine";
import { refreshZonePolicies } from "@/lib/registry/zones/refresh-policy";
import { forgetOldJobs } from "@/lib/runtime/jobs/any-job";
import { jobKinds } from "@/lib/runtime/jobs/kinds";
import { alertAdmins } from "@/lib/runtime/monitoring/alert-admins";
import { pruneOldRecords } from "@/lib/runtime/retention/prune-old-records";

/** In the order in which they run for a day of a sandbox's calendar. */
export const routines: Routine[] = [
  { name: MESSAGES_ROUTINE, every: 5, eachSandboxDay: true, lanes: connectionLanes, run: processMessages },
  { name: "scrub old messages", every: "night", run: scrubMessages },
  { name: "read zones’ rules", every: "night", lanes: connectionLanes, run: refreshZonePolicies },
  { name: "nightly sync", every: "night", lanes: connectionLanes, run: startNightlySyncs },
  { name: "send references", every: 3, waitsFor: `SELECT FROM "ReferenceDue"`, run: sendReferences },
  ...portfolioConsumers,
  { name: "check renewal terms", every: "night", eachSandboxDay: true, run: checkRenewalTerms },
  { name: "tend expiring domains", every: 60, eachSandboxDay: true, lanes: connectionLanes, run: tendExpiries },
  {
    name: "charge automatic renewals",
    every: 3,
    eachSandboxDay: true,
    waitsFor: `SELECT FROM "ExpiryMove"`,
    run: billExpiryMoves,
  },
  { name: "fetch the registry’s charges", every: "night", lanes: connectionLanes, run: fetchAllLedgers },
  { name: "match charges", every: 10, waitsFor: `SELECT FROM "MatchDue"`, run: matchAllLines },
  { name: "fold domain counts", every: 15, run: foldTally },
  { name: "check connections", every: 60, lanes: connectionLanes, run: checkConnections },
  { name: "scrub old codes", every: "night", run: scrubOldCodes },
  { name: "prune old records", every: "night", run: pruneOldRecords },
  { name: "alert admins", every: 30, run: alertAdmins },
  { name: "renewal reminders", every: "night", eachSandboxDay: true, run: sendReminders },
  ...channelConsumers,
  { name: "tidy self-service", every: 300, run: tidySelfService },
  { name: "forget old idempotency keys", every: "night", run: forgetOldWrites },
  {
    name: "send mail",
    every: 1,
    waitsFor: `SELECT FROM "OutboxCall" WHERE kind = 'mail' AND state = 'queued'`,
    run: sendMail,
  },
  { name: "tidy imports", every: 600, run: tidyImports },
  ...transferRoutines,
  { name: "tidy bulk jobs", every: "night", run: tidyBulkJobs },
  ...jobKinds.map(jobRoutine),
  { name: "forget old jobs", every: "night", run: forgetOldJobs },
];
