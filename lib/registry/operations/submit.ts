import { z } from "zod";
import { claimBatch } from "./claim";
import type { Journal } from "./journal";
import { type OperationView, viewOperation } from "./operation-view";
import { type Plan, queue, type Submission } from "./queue";
import { runBatch } from "./run-batch";

/** The key that a form was rendered with. */
export const operationKey = z
  .string("The form has no key. Reload the page.")
  .regex(/^[\x21-\x7e]{1,200}$/, "The form's key is not valid. Reload the page.");

/** After this, the person is shown the write as still open, within 8 seconds, and the try carries on without them. */
const PATIENCE_MS = 7_500;

/** Commits a request, and gives it its first try. */
export async function submit<Input extends object>(
  journal: Journal,
  submission: Submission,
  plan: Plan<Input>,
): Promise<OperationView> {
  const { waitingSince = performance.now() } = submission;
  const { id } = await queue(journal, submission, plan);
  return tryNow(journal, id, waitingSince);
}

/** Tries an operation, with whatever stands ahead of it and follows from it, and says how it stands. */
export async function tryNow(journal: Journal, id: string, waitingSince = performance.now()): Promise<OperationView> {
  let timer: NodeJS.Timeout | undefined;
  const leftMs = Math.max(waitingSince + PATIENCE_MS - performance.now(), 0);
  const patience = new Promise((resolve) => (timer = setTimeout(resolve, leftMs)));
  // The write is committed, so a failure here must not read as its failure: the worker takes it from here.
  const attempt = runSubjects(journal, id).catch((err: unknown) =>
    journal.log.error({ err, operationId: id }, "A first try failed"),
  );
  await Promise.race([attempt, patience]).finally(() => clearTimeout(timer));
  return viewOperation(await journal.db.operation.findUniqueOrThrow({ where: { id } }));
}

async function runSubjects(journal: Journal, id: string): Promise<void> {
  const { subject, after } = await journal.db.operation.findUniqueOrThrow({ where: { id } });
  const needed = await journal.db.operation.findMany({ where: { id: { in: after } }, select: { subject: true } });
  const subjects = [subject, ...needed.map((operation) => operation.subject)];
  for (let batch; (batch = await claimBatch(journal, { subjects }));) await runBatch(journal, batch);
}
