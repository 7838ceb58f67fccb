"use client";

import { type ReactNode, useState } from "react";
import { checkUdai } from "@/app/(staff)/transfer-in/actions";
import { TextField } from "@/components/form/fields";
import { Form, FormError, SubmitButton } from "@/components/form/form";
import { useActionForm } from "@/components/form/use-action-form";
import { Card } from "@/components/ui/card";
import { verbatim } from "@/components/ui/input";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import type { TransferCheck } from "@/lib/transfers/check-transfer";
import { ConfirmTransfer } from "./confirm-transfer";

/** Two steps: the registry checks the code, then staff see whose domain it is and move it. */
export function TransferIn({ name, code }: { name: string; code: ZonePolicy["transferCode"] }): ReactNode {
  const [checked, setChecked] = useState<{ check: TransferCheck; udai: string }>();
  const form = useActionForm({
    initial: { name, udai: "" },
    async action(values) {
      const outcome = await checkUdai(values);
      if (outcome.ok) setChecked({ check: outcome.result, udai: values.udai });
      return outcome;
    },
  });

  function startAgain(): void {
    form.set("name", "");
    form.set("udai", "");
    setChecked(undefined);
  }

  if (checked) return <ConfirmTransfer {...checked} onBack={() => setChecked(undefined)} onAnother={startAgain} />;
  return (
    <Card className="max-w-xl">
      <Form form={form} label="Check a transfer">
        <TextField {...verbatim} name="name" label="Domain name" inputMode="url" />
        <TextField
          {...verbatim}
          name="udai"
          label={code.label}
          className="[&_input]:font-mono"
          hint={`${code.length} letters and digits, which the holder gets from the present registrar. It lasts ${code.validDays} days.`}
        />
        <FormError />
        <SubmitButton>Check the {code.label}</SubmitButton>
      </Form>
    </Card>
  );
}
