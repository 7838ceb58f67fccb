import type { ReactNode } from "react";
import { Disclosure } from "@/components/ui/disclosure";
import { Notice } from "@/components/ui/notice";
import type { Fault } from "@/lib/registry/model";

export function FaultNotice({ title, fault }: { title: ReactNode; fault: Fault }): ReactNode {
  return (
    <Notice tone="danger" title={title}>
      <p>
        {fault.message} {fault.advice}
      </p>
      {fault.registryWords && (
        <Disclosure summary="The exact words">
          <p className="font-mono text-xs whitespace-pre-wrap">{fault.registryWords}</p>
        </Disclosure>
      )}
    </Notice>
  );
}
