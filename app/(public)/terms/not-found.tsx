import type { ReactNode } from "react";
import { PageNotFound } from "@/components/runtime/shell/page-not-found";
import { ButtonLink } from "@/components/ui/button";

export default function NotFound(): ReactNode {
  return <PageNotFound wayOut={<ButtonLink href="/terms">Read the present terms</ButtonLink>} />;
}
