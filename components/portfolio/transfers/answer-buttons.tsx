"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { ConfirmWrite } from "@/components/portfolio/domains/edit/confirm-write";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { answer as send } from "@/server/actions/channels/transfer-requests";

const words = {
  approve: {
    verb: "Approve",
    title: "Approve the transfer of",
    description:
      "It moves to the other registrar at once. That cannot be undone, so be sure that the registrant wants it.",
    done: "The transfer is approved",
  },
  reject: {
    verb: "Reject",
    title: "Reject the transfer of",
    description: "It stays with us. If it has a code that the registrant did not give out, replace that as well.",
    done: "The transfer is rejected",
  },
  withdraw: {
    verb: "Withdraw",
    title: "Withdraw our request for",
    description: "It stays with its registrar, and nothing is charged. It can be asked for again.",
    done: "The request is withdrawn",
  },
};

interface Props {
  name: string;
  unicodeName: string;
  /** We asked for it. */
  ours: boolean;
}

export function AnswerButtons({ name, unicodeName, ours }: Props): ReactNode {
  const router = useRouter();
  return (ours ? (["withdraw"] as const) : (["approve", "reject"] as const)).map((answer) => {
    const { verb, title, description, done } = words[answer];
    return (
      <Dialog
        key={answer}
        onOpenChange={(open) => !open && router.refresh()}
        title={`${title} ${unicodeName}`}
        description={description}
        trigger={
          <Button size="sm">
            {verb}
            <span className="sr-only"> {unicodeName}</span>
          </Button>
        }
      >
        <ConfirmWrite
          name={name}
          action={(input) => send({ ...input, answer })}
          label={`${verb} it`}
          doneTitle={done}
        />
      </Dialog>
    );
  });
}
