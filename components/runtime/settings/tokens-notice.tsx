import type { ReactNode } from "react";
import { TextLink } from "@/components/ui/link";
import { Notice } from "@/components/ui/notice";
import { spellCount, spellList } from "@/lib/platform/spell-count";

/** For wherever a user loses access, since they may have kept a copy of a token that they made. */
export function TokensNotice({ tokens }: { tokens: string[] }): ReactNode {
  if (tokens.length === 0) return null;
  return (
    <Notice tone="warning" title={`They made ${spellCount(tokens.length, "API token")}, which will keep working`}>
      <p>
        {spellList(tokens)}. If they should lose that access too, revoke it under{" "}
        <TextLink href="/settings/api">API tokens</TextLink>.
      </p>
    </Notice>
  );
}
