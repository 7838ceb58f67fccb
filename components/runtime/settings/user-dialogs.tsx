"use client";

import { Mail, Plus } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { ChoiceField } from "@/components/ui/form/choice-field";
import { TextField } from "@/components/ui/form/fields";
import { FormDialog } from "@/components/ui/form/form-dialog";
import { verbatim } from "@/components/ui/input";
import type { UserRow } from "@/lib/office/access/manage-users";
import { roleDuties, roleNames, roles } from "@/lib/office/access/roles";
import type { Role } from "@/lib/platform/database";
import {
  add,
  edit,
  invite,
  resendInvitation,
  resetTwoStep,
  setAccess,
  setPassword,
  unlink,
} from "@/server/actions/office/users";
import { TokensNotice } from "./tokens-notice";

const roleOptions = roles.map((role) => ({ value: role, label: roleNames[role], hint: roleDuties[role] }));

function PasswordField(): ReactNode {
  const hint = "Give it to them in person. They can change it under Your account.";
  return <TextField name="password" label="Password" type="password" autoComplete="new-password" hint={hint} />;
}

function DetailFields(): ReactNode {
  return (
    <>
      <TextField name="name" label="Name" />
      <TextField name="email" label="Email" inputMode="email" {...verbatim} />
      <ChoiceField name="role" label="Role" options={roleOptions} />
    </>
  );
}

export function InviteUserDialog(): ReactNode {
  return (
    <FormDialog
      title="Invite a user"
      description="They are mailed a link, and choose their own password."
      trigger={
        <Button variant="primary" icon={Mail}>
          Invite a user
        </Button>
      }
      initial={{ name: "", email: "", role: "staff" as Role }}
      action={invite}
      submit="Send invitation"
    >
      <DetailFields />
    </FormDialog>
  );
}

export function AddUserDialog({ primary }: { primary: boolean }): ReactNode {
  return (
    <FormDialog
      title="Add a user"
      description="They sign in with this address and password."
      trigger={
        <Button variant={primary ? "primary" : "secondary"} icon={Plus}>
          Add a user
        </Button>
      }
      initial={{ name: "", email: "", role: "staff" as Role, password: "" }}
      action={add}
      submit="Add user"
    >
      <DetailFields />
      <PasswordField />
    </FormDialog>
  );
}

export function UserActions({ user, self, tokens }: { user: UserRow; self: boolean; tokens: string[] }): ReactNode {
  const { id, name, role, disabled, oneClick } = user;
  const button = (words: string): ReactElement => (
    <Button size="sm" variant="ghost" aria-label={`${words}: ${name}`}>
      {words}
    </Button>
  );
  return (
    <div className="flex flex-wrap justify-end gap-1 whitespace-nowrap">
      {!oneClick && (
        <FormDialog
          title={`Edit ${name}`}
          description="A new role applies at once, even while they are signed in."
          trigger={button("Edit")}
          initial={{ id, name, role }}
          was={{ name, role }}
          action={edit}
          submit="Save"
        >
          <TextField name="name" label="Name" />
          <ChoiceField name="role" label="Role" options={roleOptions} />
          {role === "admin" && <TokensNotice tokens={tokens} />}
        </FormDialog>
      )}
      {!self && !oneClick && (
        <FormDialog
          title={`Set a password for ${name}`}
          description="They are signed out everywhere, and their old password stops working."
          trigger={button("Set password")}
          initial={{ id, password: "" }}
          action={setPassword}
          submit="Set password"
        >
          <PasswordField />
        </FormDialog>
      )}
      {user.invited && !disabled && (
        <FormDialog
          title={`Invite ${name} again?`}
          description={`A new link goes to ${user.email}, and the earlier one stops working.`}
          trigger={button("Invite again")}
          initial={{ id }}
          action={resendInvitation}
          submit="Send invitation"
        />
      )}
      {!self && user.twoStep && (
        <FormDialog
          title={`Reset two-step sign-in for ${name}?`}
          description="They are signed out, and their authenticator and recovery codes stop working. Be sure that it is really they who ask."
          trigger={button("Reset two-step")}
          initial={{ id }}
          action={resetTwoStep}
          submit="Reset"
          danger
        />
      )}
      {!self && user.singleSignOn && (
        <FormDialog
          title={`Unlink ${name} from single sign-on?`}
          description={`They are signed out. Whoever next signs in at the provider as ${user.email} is linked instead.`}
          trigger={button("Unlink")}
          initial={{ id }}
          action={unlink}
          submit="Unlink"
          danger
        />
      )}
      {!self && (
        <FormDialog
          title={`${disabled ? "Enable" : "Disable"} ${name}?`}
          description={
            disabled
              ? "They can sign in again, as they did before."
              : "They are signed out everywhere, and cannot sign in. Their history stays, and you can enable them again."
          }
          trigger={button(disabled ? "Enable" : "Disable")}
          initial={{ id, disabled: !disabled }}
          action={setAccess}
          submit={disabled ? "Enable" : "Disable"}
          danger={!disabled}
        >
          {!disabled && <TokensNotice tokens={tokens} />}
        </FormDialog>
      )}
    </div>
  );
}
