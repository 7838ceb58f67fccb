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
        <p>Whoever runs this portal can connect one on its server, with the details that the registry gave you.</p>
        <div className="mt-4 text-left text-ink">
          <CodeBlock label="Command">{command}</CodeBlock>
        </div>
      </EmptyState>
    </Card>
  );
}
