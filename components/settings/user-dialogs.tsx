"use client";

import { Plus } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { add, edit, setAccess, setPassword } from "@/app/(staff)/settings/users/actions";
import { ChoiceField } from "@/components/form/choice-field";
import { TextField } from "@/components/form/fields";
import { Button } from "@/components/ui/button";
import { verbatim } from "@/components/ui/input";
import type { UserRow } from "@/lib/access/manage-users";
import { roleDuties, roleNames, roles } from "@/lib/access/roles";
import type { Role } from "@/lib/platform/database";
import { FormDialog } from "./form-dialog";

const roleOptions = roles.map((role) => ({ value: role, label: roleNames[role], hint: roleDuties[role] }));

function PasswordField(): ReactNode {
  const hint = "Give it to them in person. They can change it under Your account.";
  return <TextField name="password" label="Password" type="password" autoComplete="new-password" hint={hint} />;
}

export function AddUserDialog(): ReactNode {
  return (
    <FormDialog
      title="Add a user"
      description="They sign in with this address and password."
      trigger={
        <Button variant="primary" icon={Plus}>
          Add a user
        </Button>
      }
      initial={{ name: "", email: "", role: "staff" as Role, password: "" }}
      action={add}
      submit="Add user"
    >
      <TextField name="name" label="Name" />
      <TextField name="email" label="Email" inputMode="email" {...verbatim} />
      <ChoiceField name="role" label="Role" options={roleOptions} />
      <PasswordField />
    </FormDialog>
  );
}

export function UserActions({ user, self }: { user: UserRow; self: boolean }): ReactNode {
  const { id, name, role, disabled, oneClick } = user;
  const button = (words: string): ReactElement => (
    <Button size="sm" variant="ghost" aria-label={`${words}: ${name}`}>
      {words}
    </Button>
  );
  return (
    <div className="flex flex-wrap justify-end gap-1">
      {!oneClick && (
        <FormDialog
          title={`Edit ${name}`}
          description="A new role applies at once, even while they are signed in."
          trigger={button("Edit")}
          initial={{ id, name, role }}
          action={edit}
          submit="Save"
        >
          <TextField name="name" label="Name" />
          <ChoiceField name="role" label="Role" options={roleOptions} />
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
        />
      )}
    </div>
  );
}
