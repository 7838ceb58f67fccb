import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { ChangePage } from "@/components/channels/registrants/page-parts";
import { PlainChoice, PlainForm } from "@/components/ui/form/plain-form";
import { isPrivate } from "@/lib/portfolio/domains/describe-domain";
import { savePrivacy } from "@/server/actions/channels/my-domains";
import { requireOwnPage } from "@/server/require-registrant";

export const metadata: Metadata = { title: "Privacy" };

const options = [
  { value: "on", label: "Keep them private", hint: "For individuals who do not use the domain for significant trade." },
  { value: "off", label: "Show them", hint: "For businesses and other organisations." },
];

export default async function PrivacyPage({ params }: { params: Promise<{ name: string }> }): Promise<ReactNode> {
  const { domain } = await requireOwnPage(params);
  if (domain.policy.privacy === "none") notFound();
  return (
    <ChangePage
      domain={domain}
      title="Privacy"
      lead="Anyone can look up a domain and see its contacts’ names and email addresses. Privacy is free, and hides the rest."
    >
      <PlainForm
        action={savePrivacy}
        hidden={{ key: crypto.randomUUID(), name: domain.name }}
        initial={{ privacy: isPrivate(domain) ? "on" : "off" }}
        was={isPrivate(domain)}
        submit="Save"
      >
        <PlainChoice name="privacy" label="Phone numbers and street addresses" options={options} />
      </PlainForm>
    </ChangePage>
  );
}
