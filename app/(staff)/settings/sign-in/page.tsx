import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SettingsPage } from "@/components/runtime/settings/settings-page";
import { ProviderDialogs, RequireTwoStepDialog } from "@/components/runtime/settings/sign-in-dialogs";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { CopyButton } from "@/components/ui/copy-button";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { isTwoStepRequired } from "@/lib/office/access/access-policy";
import { listUsers } from "@/lib/office/access/manage-users";
import { callbackUrl, viewProvider } from "@/lib/office/access/sso-provider";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Sign-in" };

export default async function SignInSettingsPage(): Promise<ReactNode> {
  const { role } = await requireStaff("settings:write");
  const portal = getPortal();
  const [required, provider, users] = await Promise.all([
    isTwoStepRequired(portal),
    viewProvider(portal),
    listUsers(portal),
  ]);
  const enabled = users.filter(({ disabled }) => !disabled);
  const fixed = portal.config.ssoProvider !== undefined;
  const callback = callbackUrl(portal.config);
  return (
    <SettingsPage section="sign-in" role={role}>
      <Card
        title="Two-step sign-in"
        description="A code from an authenticator app, after the password or single sign-on."
        actions={<RequireTwoStepDialog required={required} />}
      >
        <DescriptionList>
          <Description term="Status">
            {required ? <Badge tone="success">Required</Badge> : <Badge>Optional</Badge>}
          </Description>
          <Description term="Set up by">
            {enabled.filter(({ twoStep }) => twoStep).length} of {enabled.length}{" "}
            {enabled.length === 1 ? "user" : "users"}
          </Description>
        </DescriptionList>
      </Card>
      <Card
        title="Single sign-on"
        description="By OpenID Connect. It lets in only those who have an account here, under an address that the provider has verified."
        actions={!fixed && <ProviderDialogs provider={provider} />}
      >
        <DescriptionList>
          <Description term="Status">{provider ? <Badge tone="success">On</Badge> : <Badge>Off</Badge>}</Description>
          <Description term="Set by">{fixed && "REHITA_OIDC_ISSUER and its fellow settings"}</Description>
          <Description term="Name">{provider?.name}</Description>
          <Description term="Issuer">{provider?.issuer}</Description>
          <Description term="Client id">{provider?.clientId}</Description>
          <Description term="Redirect URI">
            <span className="flex flex-wrap items-baseline gap-x-3 gap-y-1.5">
              {callback}
              <CopyButton text={callback} label="the redirect URI" />
            </span>
          </Description>
        </DescriptionList>
      </Card>
    </SettingsPage>
  );
}
