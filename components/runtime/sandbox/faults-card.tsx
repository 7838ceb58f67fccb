"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { CheckboxField, TextField } from "@/components/ui/form/fields";
import { Form, FormError } from "@/components/ui/form/form";
import { GotThereFirst, SaveButton } from "@/components/ui/form/got-there-first";
import { type FormState, useActionForm } from "@/components/ui/form/use-action-form";
import type { Faults } from "@/lib/runtime/sandbox/faults";
import { saveFaults } from "@/server/actions/runtime/sandbox";

const switches = [
  { name: "loseReply", label: "Lose the reply", hint: "The write is done, and the connection is cut." },
  { name: "loseRequest", label: "Lose the request", hint: "The connection is cut before the write is done." },
  { name: "delayReply", label: "Delay the reply", hint: "The write is done, and its answer is held back." },
  { name: "badSignature", label: "Sign badly", hint: "The reply’s signature does not verify." },
  { name: "readOnly", label: "Go read-only", hint: "Queries are answered, and writes are turned away." },
  { name: "down", label: "Go down", hint: "Nothing is answered." },
] as const;

export function FaultsCard({ faults, canControl }: { faults: Faults; canControl: boolean }): ReactNode {
  const router = useRouter();
  const [opened] = useState(faults);
  const [saved, setSaved] = useState<Faults>();
  const form: FormState<Faults> = useActionForm<Faults, Faults>({
    initial: faults,
    action: (values) => saveFaults({ ...values, was: saved ?? opened, anyway: Boolean(form.errors.anyway) }),
    onDone(stored) {
      for (const [name, value] of Object.entries(stored)) form.set(name, value);
      setSaved(stored);
      router.refresh();
    },
  });
  const on = switches.filter(({ name }) => faults[name]);

  return (
    <Card
      title="Faults"
      description="Break the registry, then watch Operations put things right."
      actions={
        <Badge tone={on.length > 0 ? "warning" : "success"}>{on.length > 0 ? `${on.length} on` : "All off"}</Badge>
      }
    >
      {canControl ? (
        <Form form={form} label="Set faults" className="space-y-3">
          {switches.map((fault) => (
            <div key={fault.name} className="space-y-2">
              <CheckboxField {...fault} />
              {fault.name === "delayReply" && form.values.delayReply && (
                <TextField name="delaySeconds" label="Seconds" inputMode="numeric" className="pl-6.5 [&_input]:w-28" />
              )}
            </div>
          ))}
          <div className="border-t pt-3">
            <CheckboxField name="once" label="Only once" hint="The first four switch themselves off after one write." />
          </div>
          <GotThereFirst />
          <FormError />
          <div className="flex items-center gap-3 pt-1">
            <SaveButton variant="secondary">Save faults</SaveButton>
            <p role="status" className="text-accent">
              {JSON.stringify(saved) === JSON.stringify(form.values) && "Saved"}
            </p>
          </div>
        </Form>
      ) : (
        <p className="text-muted">{on.map(({ label }) => label).join(", ") || "The registry is behaving itself."}</p>
      )}
    </Card>
  );
}
