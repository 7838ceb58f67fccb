"use client";

import { Plus, X } from "lucide-react";
import type { ClipboardEvent, ReactNode } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { GroupError, TextField } from "@/components/ui/form/fields";
import { useField } from "@/components/ui/form/form";
import { Warnings } from "@/components/ui/form/warnings";
import { verbatim } from "@/components/ui/input";
import type { NameServer } from "@/lib/registry/model";
import { isInferred, serverCountWarnings } from "@/lib/registry/names/inferred-rules";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { AddressFields, addressRows } from "./address-fields";

const blankNameServer: NameServer = { host: "", addresses: ["", ""] };

/** Name servers as the editor holds them, in at least two rows. */
export function nameServerRows(servers: NameServer[] = []): NameServer[] {
  const rows = servers.map(({ host, addresses }) => ({ host, addresses: addressRows(addresses) }));
  return [...rows, blankNameServer, blankNameServer].slice(0, Math.max(2, rows.length));
}

const tidy = (host: string): string => host.normalize("NFC").trim().toLowerCase().replace(/[./]$/, "");

interface Props {
  /** Hosts inside it, in either spelling, are asked for glue. */
  domain: { name: string; unicodeName: string; nameServers?: NameServer[]; hosts?: NameServer[] | null };
  policy: ZonePolicy;
}

/** Edits `nameServers`. A list of hosts pasted into an empty row fills a row each. */
export function NameServerEditor({ domain, policy }: Props): ReactNode {
  const { value: rows, set } = useField<NameServer[]>("nameServers");
  const most = isInferred(policy, "nameServers.max") ? 100 : policy.nameServers.max;

  function asksForGlue({ host, addresses }: NameServer): boolean {
    const typed = `.${tidy(host)}`;
    return addresses.some(Boolean) || [domain.name, domain.unicodeName].some((name) => typed.endsWith(`.${name}`));
  }

  function explainGlue(row: NameServer): string {
    const typed = `.${tidy(row.host)}`.replace(`.${domain.unicodeName}`, `.${domain.name}`).slice(1);
    const held = domain.hosts?.find(({ host }) => host === typed);
    if (!held) return "A host inside the domain cannot be found without its address (glue).";
    const shared = "A change of address applies to every domain that uses this host.";
    if (domain.nameServers?.some(({ host }) => host === typed)) return shared;
    return `It already has ${held.addresses.join(", ")}. Leave these empty to keep that. ${shared}`;
  }

  function spread(event: ClipboardEvent, index: number): void {
    const hosts = event.clipboardData
      .getData("text")
      .split(/[\s,;]+/)
      .filter(Boolean);
    if (hosts.length < 2 || hosts.length > most || rows[index]?.host) return;
    event.preventDefault();
    const pasted = hosts.map((host) => ({ ...blankNameServer, host }));
    set([...rows.slice(0, index), ...pasted, ...rows.slice(index + 1).filter(({ host }) => host)]);
  }

  return (
    <div className="space-y-2">
      {rows.map((row, index) => {
        const [path, label] = [`nameServers.${index}`, `Name server ${index + 1}`];
        return (
          <div key={index} className="flex items-start gap-1">
            <div className="min-w-0 flex-1 space-y-2">
              <TextField
                {...verbatim}
                name={`${path}.host`}
                label={label}
                hideLabel
                placeholder={`ns${index + 1}.example.net`}
                onPaste={(event) => spread(event, index)}
              />
              {asksForGlue(row) && (
                <div
                  role="group"
                  aria-label={`Glue for ${label.toLowerCase()}`}
                  className="mb-2 space-y-2 rounded-lg border bg-sunken p-3"
                >
                  <AddressFields name={`${path}.addresses`} policy={policy} />
                  <p className="text-xs wrap-anywhere text-muted">{explainGlue(row)}</p>
                </div>
              )}
            </div>
            <IconButton
              label={`Remove ${label.toLowerCase()}`}
              icon={X}
              onClick={() => set(rows.toSpliced(index, 1))}
            />
          </div>
        );
      })}
      <GroupError name="nameServers" />
      <Warnings warnings={serverCountWarnings(rows.filter(({ host }) => host.trim()).length, policy)} />
      <Button size="sm" icon={Plus} disabled={rows.length >= most} onClick={() => set([...rows, blankNameServer])}>
        Add a name server
      </Button>
    </div>
  );
}
