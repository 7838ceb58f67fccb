"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { CheckboxField, TextareaField, TextField } from "@/components/ui/form/fields";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { verbatim } from "@/components/ui/input";
import type { PublicSite } from "@/lib/office/public-site/read-public-site";
import { saveBehaviour, saveBranding, saveLogo, saveTerms } from "@/server/actions/channels/self-service";
import { FileField } from "./file-field";

export function BrandingDialog({
  name,
  colour,
  supportEmail,
}: Pick<PublicSite, "name" | "colour" | "supportEmail">): ReactNode {
  return (
    <FormDialog
      title="Edit the branding"
      description="Registrants see it at once, on every page and in every mail."
      trigger={<Button size="sm">Edit branding</Button>}
      submit="Save"
      initial={{ name, colour, supportEmail }}
      was={{ name, colour, supportEmail }}
      action={saveBranding}
    >
      <TextField name="name" label="Name" hint="The one that your customers know you by." />
      <TextField
        name="colour"
        label="Colour"
        hint="Such as #0b6b4d. Links and buttons are darkened or lightened if it would be hard to read."
        {...verbatim}
      />
      <TextField
        name="supportEmail"
        type="email"
        label="Support address"
        hint="Mail comes from it, so your mail server must be allowed to send as it."
      />
    </FormDialog>
  );
}

export function LogoDialog({ logo }: Pick<PublicSite, "logo">): ReactNode {
  return (
    <FormDialog
      title="Upload a logo"
      description="It is shown 32 pixels high, on white, beside your name."
      trigger={<Button size="sm">Upload a logo</Button>}
      submit="Save"
      initial={{ logo: "" }}
      was={{ logo }}
      action={saveLogo}
    >
      <FileField name="logo" label="Image" hint="PNG, JPEG or WebP, up to 200 kB." files="Logos" />
    </FormDialog>
  );
}

export function TermsDialog({ text }: { text: string }): ReactNode {
  return (
    <FormDialog
      title="Edit the terms"
      description="This publishes a new version. Every earlier one is kept."
      trigger={<Button size="sm">Edit terms</Button>}
      submit="Publish"
      wide
      initial={{ text }}
      was={{ text }}
      action={saveTerms}
    >
      <TextareaField name="text" label="Terms" hint="Plain text. Line breaks are kept." rows={14} />
    </FormDialog>
  );
}

export function BehaviourDialog({
  transfersNeedApproval,
  reminderDays,
  remindEveryone,
  mailDomainNews,
}: Pick<PublicSite, "transfersNeedApproval" | "reminderDays" | "remindEveryone" | "mailDomainNews">): ReactNode {
  return (
    <FormDialog
      title="Transfers and reminders"
      description="Reminders go each night, as one mail to each customer."
      trigger={<Button size="sm">Edit choices</Button>}
      submit="Save"
      initial={{ transfersNeedApproval, reminderDays: reminderDays.join(", "), remindEveryone, mailDomainNews }}
      was={{ transfersNeedApproval, reminderDays, remindEveryone, mailDomainNews }}
      action={saveBehaviour}
    >
      <CheckboxField
        name="transfersNeedApproval"
        label="Transfers wait for staff to approve them"
        hint="Otherwise each runs as soon as the registrant has proved their address."
      />
      <TextField
        name="reminderDays"
        label="Days before expiry to remind"
        hint="Such as 30, 7. Leave it blank for no reminders."
      />
      <CheckboxField
        name="mailDomainNews"
        label="Mail customers when a domain is renewed, cancelled, restored or lost"
        hint="Only changes from now on. Those that come together go in one mail."
      />
      <CheckboxField
        name="remindEveryone"
        label="Also mail customers who cannot sign in"
        hint="An imported customer’s address may be a reseller’s, or a reseller’s own customer’s."
      />
    </FormDialog>
  );
}
