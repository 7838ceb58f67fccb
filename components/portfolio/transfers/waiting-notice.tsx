import type { ReactNode } from "react";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import type { WaitingTransfer } from "@/lib/platform/database";
import { describeRegistrar } from "@/lib/portfolio/transfers/follow-transfer";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { AnswerButtons } from "./answer-buttons";

interface Props {
  name: string;
  /** Null while all that we know is that another registrar has asked. */
  transfer: WaitingTransfer | null;
  mayAnswer: boolean;
}

export function WaitingNotice({ name, transfer, mayAnswer }: Props): ReactNode {
  const ours = Boolean(transfer?.operationId);
  const until = transfer && <NzDate value={transfer.decidedAt} time />;
  const other = describeRegistrar(transfer?.otherRegistrar ?? "Another registrar");
  return (
    <Notice
      tone={ours ? "info" : "warning"}
      title={ours ? "We have asked for this domain" : "Another registrar has asked for this domain"}
      actions={mayAnswer && <AnswerButtons name={name} unicodeName={unicodeOf(name)} ours={ours} />}
    >
      {ours ? (
        <p>
          {other} has until {until} to answer. Nothing is charged until it has moved.
        </p>
      ) : (
        <p>
          {other} wants it. Unless we answer{until && <> by {until}</>}, the registry decides, and usually approves.
          Nothing else can be changed meanwhile.
        </p>
      )}
    </Notice>
  );
}
