"use client";

import { CircleAlert } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export interface ErrorPageProps {
  error: Error & { digest?: string };
  retry: () => void;
}

export function PageFailed({ error, retry }: ErrorPageProps): ReactNode {
  return (
    <EmptyState
      page
      icon={CircleAlert}
      title="This page could not be shown"
      action={<Button onClick={retry}>Try again</Button>}
    >
      Nothing that was already sent to the registry is lost. If it keeps happening, the portal’s log has the details
      {error.digest ? `, under ${error.digest}` : ""}.
    </EmptyState>
  );
}
