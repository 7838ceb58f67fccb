import { Unplug } from "lucide-react";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { CodeBlock } from "@/components/ui/code-block";
import { EmptyState } from "@/components/ui/empty-state";

const command = `rehita registry add srs --zone nz \\
  --url URL --registrar-id ID \\
  --sign PRIVATE_KEY_FILE \\
  --verify REGISTRY_KEY_FILE`;

export function NoRegistry(): ReactNode {
  return (
    <Card>
      <EmptyState icon={Unplug} title="No registry is connected yet">
        <p>An admin can connect one in Settings, under Connections, or with this command on the server.</p>
        <div className="mt-4 text-left text-ink">
          <CodeBlock label="Command">{command}</CodeBlock>
        </div>
      </EmptyState>
    </Card>
  );
}
