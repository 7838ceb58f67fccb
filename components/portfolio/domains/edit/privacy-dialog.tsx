"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Dialog } from "@/components/ui/dialog";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { isPrivate } from "@/lib/portfolio/domains/describe-domain";
import { EditForm } from "./edit-form";
import type { EditableDomain } from "./editable-domain";

const options = [
  { value: "private", label: "Withhold them", hint: "Only for individuals who are not in significant trade." },
  { value: "public", label: "Show them", hint: "Anyone can look them up." },
];

export function PrivacyDialog({ domain }: { domain: EditableDomain }): ReactNode {
  return (
    <Dialog
      title={`Privacy for ${domain.unicodeName}`}
      description="It applies to each contact that this domain names. No other domain changes, even one that shares a handle."
      trigger={<Button size="sm">Change privacy</Button>}
    >
      <EditForm
        domain={domain}
        label="Save the privacy setting"
        doneTitle="The privacy setting is saved"
        initial={{ privacy: isPrivate(domain) ? "private" : "public" }}
        changes={({ privacy }) => ({ privacy: privacy === "private" })}
      >
        {() => <ChoiceField name="privacy" label="Addresses and phone numbers in the Whois" options={options} />}
      </EditForm>
    </Dialog>
  );
}
