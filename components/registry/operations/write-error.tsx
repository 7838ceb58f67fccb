import type { ReactNode } from "react";
import { FormError } from "@/components/ui/form/form";
import { TakeFocus } from "@/components/ui/take-focus";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import { OperationNotice } from "./operation-notice";

/** FormError for a `useWriteForm`, which the registry may also refuse. */
export function WriteError({ refused }: { refused: OperationView | undefined }): ReactNode {
  if (!refused) return <FormError />;
  return (
    <TakeFocus key={refused.id}>
      <OperationNotice operation={refused} />
    </TakeFocus>
  );
}
