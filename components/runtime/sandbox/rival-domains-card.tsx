import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { CopyButton } from "@/components/ui/copy-button";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, Table } from "@/components/ui/table";
import { href } from "@/lib/platform/href";
import type { RivalDomain } from "@/lib/runtime/sandbox/rival";

const columns: Column<RivalDomain>[] = [
  { header: "Domain", cell: ({ unicodeName }) => <span className="font-medium wrap-anywhere">{unicodeName}</span> },
  { header: "Registrant", from: "xl", muted: true, cell: ({ registrant }) => registrant },
  { header: "Expires", from: "md", cell: ({ expiresAt }) => <NzDate value={expiresAt} /> },
  { header: "UDAI", cell: ({ udai }) => <code className="text-[0.8125rem] wrap-anywhere select-all">{udai}</code> },
];

const actions: Column<RivalDomain> = {
  header: "Actions",
  hideHeader: true,
  align: "right",
  cell: ({ udai, unicodeName }) => (
    <div className="flex justify-end gap-2">
      <div className="max-sm:hidden">{udai && <CopyButton text={udai} label={`the UDAI of ${unicodeName}`} />}</div>
      <ButtonLink size="sm" href={href("/transfer-in", { name: unicodeName })}>
        Transfer<span className="sr-only"> {unicodeName}</span>
      </ButtonLink>
    </div>
  ),
};

export function RivalDomainsCard({ domains, canControl }: { domains: RivalDomain[]; canControl: boolean }): ReactNode {
  return (
    <Card
      flush={domains.length > 0}
      title="The rival’s domains"
      description="Another registrar holds these. Use a UDAI to practise a transfer."
    >
      {domains.length > 0 ? (
        <Table
          label="Domains at the rival"
          columns={canControl ? [...columns, actions] : columns}
          rows={domains}
          rowKey={({ name }) => name}
        />
      ) : (
        <p className="text-muted">The rival has none. It can take one of ours.</p>
      )}
    </Card>
  );
}
