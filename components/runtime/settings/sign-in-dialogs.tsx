"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { TextField } from "@/components/ui/form/fields";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { verbatim } from "@/components/ui/input";
import type { ProviderView } from "@/lib/office/access/sso-provider";
import { removeSso, saveSso, setTwoStepRequired } from "@/server/actions/office/sign-in-settings";

export function RequireTwoStepDialog({ required }: { required: boolean }): ReactNode {
  const verb = required ? "Make it optional" : "Require it";
  return (
    <FormDialog
      title={required ? "Make two-step sign-in optional?" : "Require two-step sign-in?"}
      description={
        required
          ? "Those who have it keep it, and may turn it off."
          : "From their next click, anyone without it can do nothing until they have set it up."
      }
      trigger={<Button>{verb}</Button>}
      initial={{ required: !required }}
      action={setTwoStepRequired}
      submit={verb}
    />
  );
}

export function ProviderDialogs({ provider }: { provider: ProviderView | undefined }): ReactNode {
  return (
    <>
      <FormDialog
        title="Single sign-on"
        description="Register Rehita with your provider as a web application, then give its details here."
        trigger={<Button>{provider ? "Edit" : "Set up"}</Button>}
        initial={{ name: "", issuer: "", clientId: "", ...provider, clientSecret: "" }}
        was={{ ...provider }}
        action={saveSso}
        submit="Check and save"
      >
        <TextField name="name" label="Name" hint="It finishes “Sign in with …”." />
        <TextField name="issuer" label="Issuer" hint="Such as https://login.example." inputMode="url" {...verbatim} />
        <TextField name="clientId" label="Client id" {...verbatim} />
        <TextField
          name="clientSecret"
          label="Client secret"
          type="password"
          hint={provider ? "Leave it blank to keep the stored one." : "It is stored encrypted, and never shown again."}
        />
      </FormDialog>
      {provider && (
        <FormDialog
          title="Turn off single sign-on?"
          description="Everyone who signed in through it is signed out. Those with no password will need an admin to set one."
          trigger={<Button variant="danger">Turn off</Button>}
          initial={{}}
          action={removeSso}
          submit="Turn off"
          danger
        />
      )}
    </>
  );
}
