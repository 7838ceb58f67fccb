import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import type { MessageRow } from "@/lib/portfolio/messages/list-messages";

export function MessageBadge({ message }: { message: MessageRow }): ReactNode {
  if (!message.needsPerson) return <Badge>Routine</Badge>;
  if (message.handledAt) return <Badge tone="success">Handled</Badge>;
  return <Badge tone="warning">To handle</Badge>;
}
