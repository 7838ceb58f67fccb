import type { ReactNode } from "react";
import { IssuedCode } from "@/components/registry/operations/issued-code";
import { OperationNotice } from "@/components/registry/operations/operation-notice";
import { ButtonLink } from "@/components/ui/button";
import { NzDate } from "@/components/ui/nz-date";
import { TakeFocus } from "@/components/ui/take-focus";
import type { OperationView } from "@/lib/registry/operations/operation-view";

interface Props {
  operation: OperationView;
  /** Shown once it is done. */
  title: string;
  /** A button that starts over. */
  another: ReactNode;
  codeLabel: string;
}

/** What follows a registration or a transfer: how it stands, then the new UDAI and where to go next. */
export function DomainArrival({ operation, title, another, codeLabel }: Props): ReactNode {
  const { id, state, expiresAt, hasCodeToShow, domainName } = operation;
  return (
    <TakeFocus className="max-w-2xl">
      <OperationNotice operation={operation} doneTitle={title}>
        {expiresAt && (
          <p>
            It expires on <NzDate value={expiresAt} />.
          </p>
        )}
      </OperationNotice>
      <IssuedCode atOnce incidental label={codeLabel} operationId={hasCodeToShow ? id : undefined} />
      <div className="flex flex-wrap gap-2">
        {state === "done" && expiresAt && (
          <ButtonLink variant="primary" href={`/domains/${domainName}`}>
            Open the domain
          </ButtonLink>
        )}
        {another}
      </div>
    </TakeFocus>
  );
}
