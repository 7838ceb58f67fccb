"use client";

import { ChevronLeft } from "lucide-react";
import { type ReactNode, useState } from "react";
import { nameStatuses } from "@/components/portfolio/find/name-row";
import { Badge } from "@/components/ui/badge";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { TextareaField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { Money } from "@/components/ui/money";
import { type Column, RowLink, Table } from "@/components/ui/table";
import { spellCount, spellNumber } from "@/lib/platform/spell-count";
import type { Availability } from "@/lib/portfolio/domains/check-names";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { check } from "@/server/actions/bulk/actions";
import { NewJobForm } from "./new-job-form";

const columns: Column<Availability>[] = [
  {
    header: "Name",
    cell: ({ name, unicodeName, status, reason, suggestion, operationId }) => (
      <div className="wrap-anywhere">
        {status === "ours" || operationId ? (
          <RowLink href={operationId ? `/operations/${operationId}` : `/domains/${name}`}>{unicodeName}</RowLink>
        ) : (
          <span className="font-medium">{unicodeName}</span>
        )}
        {reason && (
          <p className="text-xs text-muted">
            {reason} {suggestion && `Did you mean ${suggestion}?`}
          </p>
        )}
      </div>
    ),
  },
  {
    header: "Status",
    cell: ({ status, premium }) =>
      premium ? (
        <Badge tone="warning">Premium</Badge>
      ) : (
        <Badge tone={nameStatuses[status].tone}>{nameStatuses[status].label}</Badge>
      ),
  },
  { header: "A year", align: "right", from: "sm", cell: ({ price }) => price && <Money cents={price.totalCents} /> },
];

export function ListChecker({ policy, canWrite }: { policy: ZonePolicy; canWrite: boolean }): ReactNode {
  const [results, setResults] = useState<Availability[]>();
  const [registering, setRegistering] = useState(false);
  const form = useActionForm({
    initial: { text: "" },
    action: (values) => (setResults(undefined), check(values)),
    onDone: setResults,
  });
  const available = (results ?? [])
    .filter(({ status }) => status === "available")
    .map(({ unicodeName }) => unicodeName);

  if (registering) {
    return (
      <div className="space-y-4">
        <Button autoFocus size="sm" icon={ChevronLeft} onClick={() => setRegistering(false)}>
          Back to the results
        </Button>
        <NewJobForm policy={policy} type="register" text={available.join("\n")} />
      </div>
    );
  }
  return (
    <div className="grid items-start gap-4 md:grid-cols-[20rem_minmax(0,1fr)]">
      <Card>
        <Form form={form} label="Check names">
          <TextareaField name="text" label="Names" rows={10} hint="Up to 1,000: one a line, or with commas between." />
          <FormError />
          <SubmitButton>Check</SubmitButton>
        </Form>
      </Card>
      {results && (
        <Card
          flush
          title="Results"
          description={
            <span role="status">
              {spellNumber(available.length)} of {spellCount(results.length, "name")} can be registered.
            </span>
          }
          actions={
            canWrite &&
            available.length > 0 && (
              <Button onClick={() => setRegistering(true)}>Register {spellCount(available.length, "name")}…</Button>
            )
          }
        >
          <Table label="Names checked" columns={columns} rows={results} rowKey={({ name }) => name} />
        </Card>
      )}
    </div>
  );
}
