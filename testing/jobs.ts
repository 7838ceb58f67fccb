import type { Portal } from "@/lib/registry/operations/portal";
import { type AnyJobKind, jobRoutine } from "@/lib/registry/routines/job-routine";
import { runIfDue } from "@/lib/registry/routines/routine";

/** One round of the worker: takes each running job of a kind as far as it can go. */
export function workJobs(portal: Portal, kind: AnyJobKind): Promise<void> {
  return runIfDue(portal, jobRoutine(kind), new AbortController().signal, "wait");
}
