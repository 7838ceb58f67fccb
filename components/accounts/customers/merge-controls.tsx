"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Combobox } from "@/components/ui/combobox";
import { Field } from "@/components/ui/field";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { useSearch } from "@/components/ui/form/use-search";
import type { CustomerSummary } from "@/lib/accounts/customers/search-customers";
import { merge } from "@/server/actions/accounts/customers";

export function ChooseDuplicate({ into }: { into: CustomerSummary }): ReactNode {
  const router = useRouter();
  const { found, status, ...search } = useSearch<CustomerSummary>("/api/customers", {}, "No other customer found.");
  const others = found.filter(({ id }) => id !== into.id);
  return (
    <Field label={`Who is the duplicate of ${into.name}?`}>
      {(control) => (
        <Combobox
          {...control}
          {...search}
          status={status ?? (others.length === 0 ? "No other customer found." : undefined)}
          chosen={undefined}
          placeholder="Choose a customer"
          searchLabel="Search by name, email or reference"
          options={others.map(({ id, name, email, reference }) => ({
            value: id,
            label: name,
            detail: `${email} · ${reference}`,
          }))}
          onChoose={({ value }) => router.push(`/customers/${into.id}/merge?with=${value}`)}
        />
      )}
    </Field>
  );
}

interface Merge {
  from: CustomerSummary;
  into: CustomerSummary;
  effects: string[];
}

export function ConfirmMerge({ from, into, effects }: Merge): ReactNode {
  const router = useRouter();
  const form = useActionForm({
    initial: { fromId: from.id, intoId: into.id, shownEffects: effects },
    action: merge,
    onDone: ({ id }) => router.replace(`/customers/${id}`),
  });
  return (
    <Form form={form} label="Merge customers">
      <FormError />
      <div className="flex flex-wrap gap-2">
        <SubmitButton variant="danger" className="wrap-anywhere">
          Merge {from.reference} into {into.reference}
        </SubmitButton>
        <ButtonLink href={`/customers/${into.id}`}>Cancel</ButtonLink>
      </div>
    </Form>
  );
}
