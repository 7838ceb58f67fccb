import type { Metadata } from "next";
import type { ReactNode } from "react";
import { TwoStepPanel } from "@/components/office/access/two-step-panel";
import { PasswordForm } from "@/components/runtime/settings/password-form";
import { SettingsPage } from "@/components/runtime/settings/settings-page";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { hasPassword } from "@/lib/office/access/change-own-password";
import { roleNames } from "@/lib/office/access/roles";
import { readTwoStep } from "@/lib/office/access/two-step";
import { MIN_PASSWORD_LENGTH } from "@/lib/platform/config";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Your account" };

export default async function AccountPage(): Promise<ReactNode> {
  const staff = await requireStaff("portal:read");
  return (
    <SettingsPage section="account" role={staff.role}>
      <Card title="Your account" description="An admin can change your name and role.">
        <DescriptionList>
          <Description term="Name">{staff.name}</Description>
          <Description term="Email">{staff.email}</Description>
          <Description term="Role">{roleNames[staff.role]}</Description>
        </DescriptionList>
      </Card>
      <Card title="Two-step sign-in" description="A code from your phone, so that a stolen password is not enough.">
        <TwoStepPanel {...await readTwoStep(getPortal(), staff)} />
      </Card>
      <Card title="Password">
        {(await hasPassword(getPortal(), staff)) ? (
          <PasswordForm minLength={MIN_PASSWORD_LENGTH} />
        ) : (
          <p className="text-muted">This account has no password: it uses single sign-on, or a sandbox’s one click.</p>
        )}
      </Card>
    </SettingsPage>
  );
}
