import type { ReactNode } from "react";
import { Disclosure } from "@/components/ui/disclosure";
import { TextLink } from "@/components/ui/link";
import { Money } from "@/components/ui/money";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import type { OperationState } from "@/lib/platform/database";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import { PARTLY_DONE } from "@/lib/registry/writes";
import { operationStates } from "./operation-state";

const words: Record<OperationState, { title: string; next?: string }> = {
  queued: {
    title: "Waiting to be sent",
    next: "It is saved, and Rehita will keep trying. You can leave this page; there is no need to send it again.",
  },
  sent: {
    title: "Sent, and waiting for the registry’s answer",
    next: "You can leave this page; there is no need to send it again.",
  },
  unknown: {
    title: "Sent, but not yet confirmed",
    next: "Rehita is asking the registry what became of it. It will not be done or charged twice, so do not send it again.",
  },
  pending: {
    title: "Accepted, and pending at the registry",
    next: "It is not done until the registry confirms it, and nothing is charged before then. Rehita keeps looking, so do not send it again.",
  },
  review: {
    title: "A person needs to resolve this",
    next: "Rehita could not find out whether the registry did it. Later changes to the same name wait until it is resolved.",
  },
  done: { title: "Done" },
  refused: { title: "Not done, and nothing was charged" },
};

interface Props {
  operation: OperationView;
  /** Says what was achieved, in place of "Done". */
  doneTitle?: string;
  /** Names the operation and links to it. Off on its own page. */
  linked?: boolean;
  actions?: ReactNode;
  /** Shown once it is done. */
  children?: ReactNode;
}

/** How a write stands, in plain words: done, not done, or still open. */
export function OperationNotice({ operation, doneTitle, linked = true, actions, children }: Props): ReactNode {
  const { state, open } = operation;
  const done = state === "done";
  const retrying = open && state !== "review";
  const { fault, refundCents } = operation;
  // The registry said yes, but reading the domain back showed something else.
  const notAsAsked = done && fault !== null;
  const title = fault?.id === PARTLY_DONE ? "Only partly done" : (done && doneTitle) || words[state].title;
  return (
    <Notice
      tone={notAsAsked ? "warning" : operationStates[state].tone}
      title={notAsAsked ? "Accepted, but not done as asked" : title}
      busy={retrying}
      actions={actions}
    >
      {done && children}
      {refundCents === 0 && <p>Nothing was refunded.</p>}
      {!!refundCents && (
        <p>
          The customer was refunded <Money cents={refundCents} /> with GST.
        </p>
      )}
      {operation.waitsUntil && (
        <p>
          Its registrar was given until <NzDate value={operation.waitsUntil} time /> to answer, and nothing is charged
          unless it moves. Follow it under <TextLink href="/transfers?view=in">Transfers</TextLink>.
        </p>
      )}
      {fault?.cause === "feeChanged" && (
        <p>
          The registry’s price for this name is not the one that was agreed to. Look at the price again before you buy.
        </p>
      )}
      {fault && (
        <p>
          {fault.message} {!retrying && fault.advice}
        </p>
      )}
      {words[state].next && <p>{words[state].next}</p>}
      {linked && (
        <p>
          <span className="text-muted">Operation: </span>
          <TextLink href={`/operations/${operation.id}`}>{operation.summary}</TextLink>
        </p>
      )}
      {retrying && fault?.advice && <Disclosure summary="If this lasts">{fault.advice}</Disclosure>}
      {fault?.registryWords && (
        <Disclosure summary="The registry’s own words">
          <p className="font-mono text-xs whitespace-pre-wrap">{fault.registryWords}</p>
        </Disclosure>
      )}
    </Notice>
  );
}
