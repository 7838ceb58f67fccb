"use client";

import { CircleAlert } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";

export interface ErrorPageProps {
  error: Error & { digest?: string };
  retry: () => void;
}

export function PageFailed({ error, retry }: ErrorPageProps): ReactNode {
  // Next.js keeps the server's error from the browser, so the cause is asked for.
  const [diskFull, setDiskFull] = useState(false);
  useEffect(() => {
    fetch("/api/health")
      .then((answer) => answer.json())
      .then(({ cause }: { cause?: string }) => setDiskFull(cause === "disk-full"))
      .catch(() => undefined);
  }, [error]);
  return (
    <EmptyState
      page
      icon={CircleAlert}
      title="This page could not be shown"
      action={<Button onClick={retry}>Try again</Button>}
    >
      {diskFull && "The database’s disk is full, so nothing can be saved until some space is freed. "}
      Nothing that was already sent to the registry is lost. If it keeps happening, the portal’s log has the details
      {error.digest ? `, under ${error.digest}` : ""}.
    </EmptyState>
  );
}
