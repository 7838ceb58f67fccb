"use client";

import { type ReactNode, useState } from "react";
import { Card } from "@/components/ui/card";
import { TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { verbatim } from "@/components/ui/input";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import { capitalise, describeCodeLife, hasCodes } from "@/lib/portfolio/domains/code-words";
import type { TransferCheck } from "@/lib/portfolio/transfers/check-transfer";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { checkUdai } from "@/server/actions/portfolio/transfer-in";
import { ConfirmTransfer } from "./confirm-transfer";

/** Two steps: the registry checks what it can, then staff see the domain and any cost, and move it. */
export function TransferIn({ name, policies }: { name: string; policies: [ZonePolicy, ...ZonePolicy[]] }): ReactNode {
  const [checked, setChecked] = useState<{ check: TransferCheck; udai: string }>();
  const [customer, setCustomer] = useState<CustomerSummary>();
  const form = useActionForm({
    initial: { name, udai: "" },
    async action(values) {
      const outcome = await checkUdai(values);
      if (outcome.ok) setChecked({ check: outcome.result, udai: values.udai });
      return outcome;
    },
  });

  const typed = form.values.name
    .trim()
    .toLowerCase()
    .replace(/[./]+$/, "");
  const code = (policies.find(({ zone }) => typed.endsWith(`.${zone}`)) ?? policies[0]).transferCode;
  const source = code.plain ? `${code.length} letters and digits, which the holder gets` : "The holder gets it";

  function goBack(chosen?: CustomerSummary): void {
    setCustomer(chosen);
    setChecked(undefined);
  }

  function startAgain(): void {
    form.set("name", "");
    form.set("udai", "");
    goBack();
  }

  if (checked) return <ConfirmTransfer {...checked} customer={customer} onBack={goBack} onAnother={startAgain} />;
  return (
    <Card className="max-w-xl">
      <Form form={form} label="Check a transfer">
        <TextField {...verbatim} name="name" label="Domain name" inputMode="url" />
        {hasCodes(code) ? (
          <TextField
            {...verbatim}
            name="udai"
            label={capitalise(code.label)}
            className="[&_input]:font-mono"
            hint={`${source} from the present registrar. ${describeCodeLife(code)}`}
          />
        ) : (
          <p className="text-muted">This registry has no codes. Be sure that the holder has asked for the transfer.</p>
        )}
        <FormError />
        <SubmitButton>{code.checkable ? `Check the ${code.label}` : "Continue"}</SubmitButton>
      </Form>
    </Card>
  );
}
