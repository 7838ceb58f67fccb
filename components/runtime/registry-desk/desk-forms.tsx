"use client";

import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { Card } from "@/components/ui/card";
import { SelectField, TextField } from "@/components/ui/form/fields";
import { Form, FormError, SubmitButton } from "@/components/ui/form/form";
import { type FormOptions, useActionForm } from "@/components/ui/form/use-action-form";
import { verbatim } from "@/components/ui/input";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { TakeFocus } from "@/components/ui/take-focus";
import { banWords } from "@/lib/portfolio/domains/registry-bans";
import { type RegistryBan, registryBans } from "@/lib/registry/model";
import { type DeskJob, deskJobs, jobLabels, labelOfJob } from "@/lib/runtime/sandbox/desk/jobs";
import type { RegistryDesk } from "@/lib/runtime/sandbox/desk/read-desk";
import { adjustAccount, banDomain, lockDomain, openZone, runJob } from "@/server/actions/runtime/registry-desk";

interface Props<Values> extends Omit<FormOptions<Values, string>, "onDone"> {
  label: string;
  submit: string;
  children: ReactNode;
}

/** A form that stays on the page, and says what it last did. Each use starts afresh, and so has a key of its own. */
function RepeatableForm<Values extends object>(props: Props<Values>): ReactNode {
  const router = useRouter();
  const [done, setDone] = useState({ times: 0, words: "" });
  function onDone(words: string): void {
    setDone({ times: done.times + 1, words });
    router.refresh();
  }
  return <OneUse key={done.times} {...props} onDone={onDone} lastDone={done.words} />;
}

function OneUse<Values extends object>(
  props: Props<Values> & { onDone: (words: string) => void; lastDone: string },
): ReactNode {
  const form = useActionForm<Values, string>(props);
  return (
    <Form form={form} label={props.label} className="space-y-3">
      {props.children}
      <FormError />
      {props.lastDone && !form.failure && !form.pending && (
        <TakeFocus>
          <Notice tone="success">{props.lastDone}</Notice>
        </TakeFocus>
      )}
      <SubmitButton variant="secondary">{props.submit}</SubmitButton>
    </Form>
  );
}

const changes = [
  { value: "lock", label: "Lock" },
  { value: "unlock", label: "Unlock" },
];

export function LockCard(): ReactNode {
  return (
    <Card title="Lock a domain" description="Its registrar can then neither change nor lose it.">
      <RepeatableForm
        label="Lock or unlock a domain"
        initial={{ name: "", change: "lock" as "lock" | "unlock", reason: "" }}
        action={lockDomain}
        submit="Apply to the domain"
      >
        <div className="grid gap-3 sm:grid-cols-[1fr_8rem]">
          <TextField {...verbatim} name="name" label="Domain" inputMode="url" />
          <SelectField name="change" label="Change" options={changes} />
        </div>
        <TextField name="reason" label="Reason" optional />
      </RepeatableForm>
    </Card>
  );
}

const bans = registryBans.map((value) => ({ value, label: banWords[value].name }));
const banChanges = [
  { value: "set", label: "Set" },
  { value: "lift", label: "Lift" },
];

export function BanCard(): ReactNode {
  return (
    <Card title="Restrict a domain" description="One server status at a time, in a zone that is served over EPP.">
      <RepeatableForm
        label="Set or lift a restriction"
        initial={{ name: "", ban: "hold" as RegistryBan, change: "set" as "set" | "lift", reason: "" }}
        action={banDomain}
        submit="Apply the restriction"
      >
        <TextField {...verbatim} name="name" label="Domain" inputMode="url" />
        <div className="grid gap-3 sm:grid-cols-[1fr_8rem]">
          <SelectField name="ban" label="Restriction" options={bans} />
          <SelectField name="change" label="Change" options={banChanges} />
        </div>
        <TextField name="reason" label="Reason" optional />
      </RepeatableForm>
    </Card>
  );
}

export function OpenZoneCard(): ReactNode {
  return (
    <Card title="Open a gTLD" description="It is served over EPP and, like a real one, does not publish its rules.">
      <RepeatableForm label="Open a gTLD" initial={{ zone: "" }} action={openZone} submit="Open the zone">
        <TextField {...verbatim} name="zone" label="Zone" placeholder="shop" />
      </RepeatableForm>
    </Card>
  );
}

const types = [
  { value: "credit", label: "Credit" },
  { value: "debit", label: "Debit" },
];

export function AdjustCard({ registrars }: Pick<RegistryDesk, "registrars">): ReactNode {
  return (
    <Card title="Adjust an account" description="Adds a line at today’s monthly price. No expiry moves.">
      <RepeatableForm
        label="Adjust an account"
        initial={{
          ...{ registrarId: registrars[0]?.id ?? "", name: "", months: "1", reason: "" },
          type: "credit" as "credit" | "debit",
        }}
        action={adjustAccount}
        submit="Add the line"
      >
        <div className="grid gap-3 sm:grid-cols-2">
          <SelectField
            name="registrarId"
            label="Registrar"
            options={registrars.map(({ id, name }) => ({ value: id, label: `${name} (${id})` }))}
          />
          <TextField {...verbatim} name="name" label="Domain" inputMode="url" />
          <SelectField name="type" label="Type" options={types} />
          <TextField name="months" label="Months" inputMode="numeric" />
        </div>
        <TextField name="reason" label="Reason" />
      </RepeatableForm>
    </Card>
  );
}

export function RunJobCard({ schedules }: Pick<RegistryDesk, "schedules">): ReactNode {
  return (
    <Card title="Jobs" description="They run on the sandbox’s calendar, or now.">
      <RepeatableForm
        label="Run a job"
        initial={{ job: "BuildDnsZoneFiles" as DeskJob }}
        action={runJob}
        submit="Run it now"
      >
        <SelectField name="job" label="Job" options={deskJobs.map((value) => ({ value, label: jobLabels[value] }))} />
      </RepeatableForm>
      <h3 className="mt-5 border-t pt-4 font-medium">Scheduled</h3>
      {schedules.length === 0 && (
        <p className="mt-1 text-muted">Nothing is scheduled, so no domain renews by itself.</p>
      )}
      <ul className="mt-1 space-y-1 empty:hidden">
        {schedules.map(({ job, frequency, firstRunAt }, index) => (
          <li key={index} className="flex flex-wrap justify-between gap-x-4">
            {labelOfJob(job)}
            <span className="text-muted">
              Every {frequency.replace(/^1 (\w+)$/, "$1")}, from <NzDate value={firstRunAt} time />
            </span>
          </li>
        ))}
      </ul>
    </Card>
  );
}
