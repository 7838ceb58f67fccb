"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { Card } from "@/components/ui/card";
import { TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { verbatim } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import { giveToRival } from "@/server/actions/runtime/sandbox";

export function RivalTakesCard(): ReactNode {
  const router = useRouter();
  const [taken, setTaken] = useState<{ unicodeName: string; waits: boolean }>();
  const form = useActionForm({
    initial: { name: "" },
    action: giveToRival,
    onDone(result) {
      setTaken(result);
      form.set("name", "");
      router.refresh();
    },
  });
  return (
    <Card title="Lose a domain" description="The rival transfers one of ours away, as if its holder had left.">
      <Form form={form} label="Have the rival take a domain" className="space-y-3">
        <TextField {...verbatim} name="name" label="One of our domains" inputMode="url" />
        <FormError />
        {taken && !form.failure && (
          <Notice tone="success">
            {taken.waits
              ? `The rival has asked for ${taken.unicodeName}. Answer on its page.`
              : `The rival now holds ${taken.unicodeName}.`}
          </Notice>
        )}
        <SubmitButton variant="secondary">Have the rival take it</SubmitButton>
      </Form>
    </Card>
  );
}
