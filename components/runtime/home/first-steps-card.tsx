import { Check, CircleDashed } from "lucide-react";
import type { ReactNode } from "react";
import { Card } from "@/components/ui/card";
import { can } from "@/lib/office/access/permissions";
import type { Role } from "@/lib/platform/database";
import type { FirstStep } from "@/lib/runtime/home/first-steps";
import { HomeRow } from "./home-row";

export function FirstStepsCard({ steps, role }: { steps: FirstStep[]; role: Role }): ReactNode {
  const progress = `${steps.filter(({ done }) => done).length} of ${steps.length} done`;
  return (
    <Card flush title="Get started" description={`${progress}. This list goes once the first sync has finished.`}>
      <ol className="divide-y">
        {steps.map(({ title, detail, path, permission, done }) => (
          <HomeRow
            key={title}
            {...{ title, detail }}
            icon={done ? Check : CircleDashed}
            tone={done ? "success" : "neutral"}
            state={done ? "Done" : "To do"}
            path={can(role, permission) ? path : undefined}
          />
        ))}
      </ol>
    </Card>
  );
}
