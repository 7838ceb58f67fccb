"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { SelectField } from "@/components/ui/form/fields";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { formatDate } from "@/components/ui/format-date";
import { Notice } from "@/components/ui/notice";
import type { DomainDetail } from "@/lib/portfolio/domains/get-domain";
import type { HostUsers } from "@/lib/portfolio/hosts/find-host-users";
import { describeTerm } from "@/lib/registry/names/terms";
import { changeAtExpiry } from "@/server/actions/portfolio/domains";
import { HostUsersNotice } from "./host-users-notice";
import { Previewed } from "./previewed";

type Props = Pick<DomainDetail, "name" | "unicodeName" | "expiresAt" | "atExpiry" | "renewalTermMonths" | "policy"> & {
  /** Why it cannot be set to cancel. */
  ban?: string;
};

export function AtExpiryDialog({
  name,
  unicodeName,
  expiresAt,
  atExpiry,
  renewalTermMonths,
  policy,
  ban,
}: Props): ReactNode {
  const terms = [...new Set([...policy.terms.offeredMonths, renewalTermMonths])].sort((a, b) => a - b);
  const choices = [
    {
      value: "renew",
      label: "Renew it",
      hint: `The customer is charged the list price on the day${policy.can.quoteFees ? ", or more for a premium name" : ""}.`,
    },
    {
      value: "cancel",
      label: "Cancel it",
      hint: `Its website and mail stop. ${policy.restoreDays > 0 ? `It can be uncancelled for ${policy.restoreDays} days, and then` : "Then"} anyone may register it.`,
    },
  ].filter(({ value }) => !ban || value === "renew" || value === atExpiry);
  return (
    <FormDialog
      title={`When ${unicodeName} expires`}
      description="Nothing is charged now, and this can be changed until then."
      trigger={
        <Button size="sm" className="-my-1" aria-label="Change what happens at expiry">
          Change
        </Button>
      }
      label="Save the choice"
      submit="Save the choice"
      initial={{ atExpiry, termMonths: renewalTermMonths }}
      was={{ choice: atExpiry === "cancel" ? 0 : renewalTermMonths }}
      action={(values) => changeAtExpiry({ ...values, name, currentExpiry: expiresAt.toISOString() })}
    >
      {(values) => (
        <>
          <ChoiceField name="atExpiry" label={`On ${formatDate(expiresAt)}`} options={choices} />
          {ban && <Notice title="It cannot be cancelled at expiry">{ban}</Notice>}
          {values.atExpiry === "cancel" && (
            <Previewed<HostUsers[]> url={`/api/domains/${name}/host-users`}>
              {(users) => <HostUsersNotice users={users} />}
            </Previewed>
          )}
          {values.atExpiry === "renew" && (
            <SelectField
              name="termMonths"
              label="Each time, for"
              options={terms.map((value) => ({ value, label: describeTerm(value) }))}
            />
          )}
        </>
      )}
    </FormDialog>
  );
}
