"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { Card } from "@/components/ui/card";
import { TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { NzDate } from "@/components/ui/nz-date";
import { Progress } from "@/components/ui/progress";
import { spellCount } from "@/lib/platform/spell-count";
import type { SandboxCalendar } from "@/lib/runtime/sandbox/calendar";
import { advance } from "@/server/actions/runtime/sandbox";

export function CalendarCard({ calendar, canControl }: { calendar: SandboxCalendar; canControl: boolean }): ReactNode {
  const { now, offsetDays, daysToGo } = calendar;
  const router = useRouter();
  // Progress counts from where the calendar stood when this page last saw it still.
  const [start, setStart] = useState(offsetDays);
  if (daysToGo === 0 && start !== offsetDays) setStart(offsetDays);
  const form = useActionForm({ initial: { days: "30" }, action: advance, onDone: () => router.refresh() });

  return (
    <Card title="Calendar" description="It moves a day at a time, running whatever falls due. It cannot move back.">
      <div className="space-y-4">
        <div>
          <p className="text-xl font-semibold tracking-tight">
            <NzDate value={now} />
          </p>
          <p role="status" className="text-muted">
            {daysToGo > 0
              ? "Moving. You can leave this page."
              : offsetDays === 0
                ? "The real date."
                : `${spellCount(Math.abs(offsetDays), "day")} ${offsetDays > 0 ? "ahead of" : "behind"} the real date.`}
          </p>
        </div>
        {daysToGo > 0 && (
          <div className="space-y-1.5">
            <Progress label="Moving the calendar" value={offsetDays - start} max={offsetDays - start + daysToGo} />
            <p className="text-xs text-muted tabular-nums">{spellCount(daysToGo, "day")} to go</p>
            <LiveRefresh seconds={1} />
          </div>
        )}
        {canControl && (
          <Form form={form} label="Move the calendar" className="space-y-3">
            <TextField name="days" label="Days to move forward" inputMode="numeric" className="[&_input]:w-28" />
            <FormError />
            <SubmitButton variant="secondary">Move the calendar</SubmitButton>
          </Form>
        )}
      </div>
    </Card>
  );
}
