"use client";

import type { ReactNode } from "react";
import { transfer } from "@/app/(staff)/transfer-in/actions";
import { CustomerPicker, customerValues } from "@/components/customers/customer-picker";
import { DomainArrival } from "@/components/domains/domain-arrival";
import { WhoisDetails } from "@/components/find/whois-details";
import { Form, SubmitButton } from "@/components/form/form";
import { useWriteForm } from "@/components/operations/use-write-form";
import { WriteError } from "@/components/operations/write-error";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import { TakeFocus } from "@/components/ui/take-focus";
import type { TransferCheck } from "@/lib/transfers/check-transfer";

interface Props {
  check: TransferCheck;
  udai: string;
  onBack: () => void;
  onAnother: () => void;
}

export function ConfirmTransfer({ check: { name, unicodeName, whois }, udai, onBack, onAnother }: Props): ReactNode {
  const { form, accepted, refused } = useWriteForm({ initial: { name, udai, ...customerValues() }, action: transfer });
  if (accepted) {
    return (
      <DomainArrival
        operation={accepted}
        title={`${unicodeName} is now with us`}
        another={<Button onClick={onAnother}>Transfer another</Button>}
      />
    );
  }
  return (
    <Form form={form} label="Transfer">
      <TakeFocus>
        <Notice tone="success" title={`The UDAI is right for ${unicodeName}`} />
        {whois.status === "cancelled" && (
          <Notice tone="warning">This domain is cancelled, and will still be cancelled after it moves.</Notice>
        )}
      </TakeFocus>
      <Card title={unicodeName} description="Its contacts and name servers come with it, unchanged.">
        <WhoisDetails whois={whois} />
      </Card>
      <Card title="Customer" description="Who is billed for its renewals.">
        <CustomerPicker hideLabel />
      </Card>
      <WriteError refused={refused} />
      <div className="flex flex-wrap gap-2">
        <SubmitButton className="wrap-anywhere">Transfer {unicodeName} in</SubmitButton>
        <Button onClick={onBack}>Back</Button>
      </div>
    </Form>
  );
}
