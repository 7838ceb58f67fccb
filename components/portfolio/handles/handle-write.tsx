"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useEffect } from "react";
import { OperationNotice } from "@/components/registry/operations/operation-notice";
import { useOperation } from "@/components/registry/operations/use-operation";
import type { OperationView } from "@/lib/registry/operations/operation-view";

/** Follows a write to a handle, and keeps the page behind it current. */
export function HandleWrite({ first, doneTitle }: { first: OperationView; doneTitle?: string }): ReactNode {
  const operation = useOperation(first) ?? first;
  const router = useRouter();
  useEffect(() => router.refresh(), [router, operation.open]);
  return <OperationNotice operation={operation} doneTitle={doneTitle} />;
}
