import type { Metadata } from "next";
import type { ReactNode } from "react";
import { ChangePage } from "@/components/channels/registrants/page-parts";
import { PlainForm, PlainLines, PlainTick } from "@/components/ui/form/plain-form";
import { Notice } from "@/components/ui/notice";
import { describeDsRecords, describeNameServers } from "@/lib/portfolio/domains/describe-domain";
import { saveNameServers } from "@/server/actions/channels/my-domains";
import { requireOwnPage } from "@/server/require-registrant";

export const metadata: Metadata = { title: "Name servers" };

export default async function NameServersPage({ params }: { params: Promise<{ name: string }> }): Promise<ReactNode> {
  const { domain } = await requireOwnPage(params);
  const { name, nameServers, dsRecords } = domain;
  const lines = nameServers.map(({ host, addresses }) => [host, ...addresses].join(" ")).join("\n");
  return (
    <ChangePage
      domain={domain}
      title="Change the name servers"
      lead="They tell the internet where your website and email are. Whoever hosts those will give you their names."
    >
      <PlainForm
        action={saveNameServers}
        hidden={{ key: crypto.randomUUID(), name }}
        initial={{ nameServers: lines }}
        was={{ nameServers: describeNameServers(nameServers), dsRecords: describeDsRecords(dsRecords) }}
        submit="Save the name servers"
      >
        <PlainLines
          name="nameServers"
          label="Name servers"
          hint={`One on each line, such as ns1.example.net. If one ends in ${domain.unicodeName}, put its IP address after it.`}
        />
        {dsRecords.length > 0 && (
          <>
            <Notice tone="warning" title="This domain uses DNSSEC">
              It will stop working if the new servers do not have its keys. If you are changing host, ask them first.
            </Notice>
            <PlainTick name="dropDnssec" label="Turn DNSSEC off as well" />
          </>
        )}
      </PlainForm>
    </ChangePage>
  );
}
