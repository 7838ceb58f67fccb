import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { ActionButton } from "@/components/ui/form/action-button";
import type { WaitingTransfer } from "@/lib/platform/database";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { answerAsRival } from "@/server/actions/runtime/sandbox";

const verbs = { approve: "Approve", reject: "Reject", cancel: "Withdraw" };

export function RivalAnswersCard({ transfers }: { transfers: WaitingTransfer[] }): ReactNode {
  return (
    <Card
      flush
      title="Answer as the rival"
      description="These transfers wait. Left alone, each is approved when its time is up."
    >
      <ul className="divide-y">
        {transfers.map(({ id, name, operationId }) => (
          <li key={id} className="flex flex-wrap items-center gap-2 px-4 py-3 sm:px-5">
            <p className="mr-auto wrap-anywhere">
              {operationId ? "We have" : "The rival has"} asked for{" "}
              <span className="font-medium">{unicodeOf(name)}</span>
            </p>
            {(operationId ? (["approve", "reject"] as const) : (["cancel"] as const)).map((answer) => (
              <ActionButton key={answer} size="sm" action={answerAsRival} input={{ name, answer }}>
                {verbs[answer]}
                <span className="sr-only"> {unicodeOf(name)}</span>
              </ActionButton>
            ))}
          </li>
        ))}
      </ul>
    </Card>
  );
}
