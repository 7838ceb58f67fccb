import { checkRenewalTerms } from "@/lib/domains/check-renewal-terms";
import { readBackAll } from "@/lib/domains/read-back";
import { foldTally } from "@/lib/domains/tally";
import { forgetOldWrites } from "@/lib/api/write-once";
import { bulkRoutines } from "@/lib/bulk/bulk-routines";
import { checkConnections } from "@/lib/connections/check-connection";
import { sendReferences } from "@/lib/customers/send-references";
import { billExpiryMoves } from "@/lib/expiry/bill-moves";
import { tendExpiries } from "@/lib/expiry/tend-expiries";
import { followLostHosts } from "@/lib/hosts/follow-lost-hosts";
import { sendMail } from "@/lib/mail/send-mail";
import { MESSAGES_ROUTINE } from "@/lib/messages/inbox-state";
import { processMessages } from "@/lib/messages/process-messages";
import { scrubMessages } from "@/lib/messages/scrub-messages";
import { openImports, runImports, tidyImports } from "@/lib/imports/run-imports";
import { scrubOldCodes } from "@/lib/operations/evidence";
import { alertAdmins } from "@/lib/monitoring/alert-admins";
import { pruneOldRecords } from "@/lib/retention/prune-old-records";
import { sendDomainNews } from "@/lib/registrants/send-domain-news";
import { sendReminders } from "@/lib/registrants/send-reminders";
import { tidySelfService } from "@/lib/registrants/tidy-self-service";
import { fetchAllLedgers } from "@/lib/reconciliation/fetch-ledger";
import { matchAllLines } from "@/lib/reconciliation/match-lines";
import { runOpenSyncs } from "@/lib/sync/run-sync";
import { startNightlySyncs } from "@/lib/sync/start-sync";
import { transferRoutines } from "@/lib/transfers/transfer-routines";
import { refreshZonePolicies } from "@/lib/zones/refresh-policy";
import { connectionLanes } from "./lanes";
import type { Routine } from "./routine";

/** In the order in which they run for a day of a sandbox's calendar. */
export const routines: Routine[] = [
  { name: MESSAGES_ROUTINE, every: 5, eachSandboxDay: true, lanes: connectionLanes, run: processMessages },
  { name: "scrub old messages", every: "night", run: scrubMessages },
  { name: "read zones’ rules", every: "night", lanes: connectionLanes, run: refreshZonePolicies },
  { name: "nightly sync", every: "night", lanes: connectionLanes, run: startNightlySyncs },
  {
    name: "sync",
    every: 2,
    waitsFor: `SELECT FROM "SyncRun" WHERE state = 'running'`,
    lanes: connectionLanes,
    run: runOpenSyncs,
  },
  { name: "send references", every: 3, waitsFor: `SELECT FROM "ReferenceDue"`, run: sendReferences },
  { name: "read back edits", every: 15, lanes: connectionLanes, run: readBackAll },
  { name: "check renewal terms", every: "night", eachSandboxDay: true, run: checkRenewalTerms },
  { name: "tend expiring domains", every: 60, eachSandboxDay: true, lanes: connectionLanes, run: tendExpiries },
  {
    name: "charge automatic renewals",
    every: 3,
    eachSandboxDay: true,
    waitsFor: `SELECT FROM "ExpiryMove"`,
    run: billExpiryMoves,
  },
  {
    name: "read domains that lost a host",
    every: 5,
    eachSandboxDay: true,
    waitsFor: `SELECT FROM "LostHost"`,
    lanes: connectionLanes,
    run: followLostHosts,
  },
  { name: "fetch the registry’s charges", every: "night", lanes: connectionLanes, run: fetchAllLedgers },
  { name: "match charges", every: 10, waitsFor: `SELECT FROM "MatchDue"`, run: matchAllLines },
  { name: "fold domain counts", every: 15, run: foldTally },
  { name: "check connections", every: 60, lanes: connectionLanes, run: checkConnections },
  { name: "scrub old codes", every: "night", run: scrubOldCodes },
  { name: "prune old records", every: "night", run: pruneOldRecords },
  { name: "alert admins", every: 30, run: alertAdmins },
  { name: "renewal reminders", every: "night", eachSandboxDay: true, run: sendReminders },
  { name: "tell customers of changes", every: 30, eachSandboxDay: true, run: sendDomainNews },
  { name: "tidy self-service", every: 300, run: tidySelfService },
  { name: "forget old idempotency keys", every: "night", run: forgetOldWrites },
  { name: "send mail", every: 1, waitsFor: `SELECT FROM "Mail" WHERE state = 'queued'`, run: sendMail },
  {
    name: "imports",
    every: 1,
    waitsFor: `SELECT FROM "Import" WHERE state IN ('reading', 'checking', 'running')`,
    lanes: openImports,
    run: runImports,
  },
  { name: "tidy imports", every: 600, run: tidyImports },
  ...transferRoutines,
  ...bulkRoutines,
];
