"use client";

import type { ReactNode } from "react";
import { type ErrorPageProps, PageFailed } from "@/components/runtime/shell/page-failed";

export default function ErrorPage(props: ErrorPageProps): ReactNode {
  return (
    <main>
      <PageFailed {...props} />
    </main>
  );
}
