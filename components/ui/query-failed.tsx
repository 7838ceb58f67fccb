import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Button } from "./button";
import { Notice } from "./notice";

export function QueryFailed({ title, query }: { title: string; query: UseQueryResult }): ReactNode {
  const retry = (
    <Button size="sm" busy={query.isFetching} onClick={() => void query.refetch()}>
      Try again
    </Button>
  );
  return (
    <Notice tone="danger" title={title} actions={retry}>
      {query.error?.message}
    </Notice>
  );
}
