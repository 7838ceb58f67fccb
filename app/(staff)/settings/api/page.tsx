import { KeyRound } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SettingsPage } from "@/components/runtime/settings/settings-page";
import { CreateTokenDialog, TokenActions } from "@/components/runtime/settings/token-dialogs";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { NzDate } from "@/components/ui/nz-date";
import { type Column, Table } from "@/components/ui/table";
import { roleNames } from "@/lib/office/access/roles";
import { DEFAULT_REQUESTS_PER_MINUTE, listTokens, type TokenRow } from "@/lib/office/tokens/manage-tokens";
import { spellNumber } from "@/lib/platform/spell-count";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "API tokens" };

const columns: Column<TokenRow>[] = [
  {
    header: "Token",
    cell: (token) => (
      <div className="min-w-28 py-1 wrap-anywhere">
        <p className="font-medium">
          {token.name} {token.revokedAt && <Badge tone="warning">Revoked</Badge>}
        </p>
        <p className="text-muted">
          {roleNames[token.role]} · ends in <span className="font-mono">{token.ending}</span>
        </p>
      </div>
    ),
  },
  {
    header: "Created",
    from: "xl",
    cell: (token) => (
      <>
        <NzDate value={token.createdAt} />
        <p className="wrap-anywhere text-muted">{token.createdByName}</p>
      </>
    ),
  },
  {
    header: "Last used",
    from: "sm",
    cell: ({ lastUsedAt }) =>
      lastUsedAt ? <NzDate value={lastUsedAt} time /> : <span className="text-muted">Never</span>,
  },
  {
    header: "Requests a minute",
    from: "md",
    align: "right",
    cell: (token) => <span className="tabular-nums">{spellNumber(token.requestsPerMinute)}</span>,
  },
  { header: "Actions", hideHeader: true, cell: (token) => !token.revokedAt && <TokenActions token={token} /> },
];

export default async function ApiPage(): Promise<ReactNode> {
  const { role } = await requireStaff("settings:write");
  const tokens = await listTokens(getPortal());
  return (
    <SettingsPage section="api" role={role}>
      <Card
        flush
        title="API tokens"
        description="A token lets your shop or a script do what its role can, through /api/v1."
        actions={<CreateTokenDialog requestsPerMinute={DEFAULT_REQUESTS_PER_MINUTE} />}
      >
        {tokens.length > 0 ? (
          <Table label="API tokens" columns={columns} rows={tokens} rowKey={(token) => token.id} />
        ) : (
          <EmptyState icon={KeyRound} title="No tokens yet">
            Give each program its own, so that the audit log tells them apart.
          </EmptyState>
        )}
      </Card>
      <p className="text-muted">
        The{" "}
        <a href="/api/v1/openapi.json" className="text-accent underline underline-offset-2">
          OpenAPI document
        </a>{" "}
        describes every route.
      </p>
    </SettingsPage>
  );
}
