"use client";

import { Plus, X } from "lucide-react";
import type { ClipboardEvent, ReactNode } from "react";
import { GroupError, TextField } from "@/components/form/fields";
import { useField } from "@/components/form/form";
import { Button, IconButton } from "@/components/ui/button";
import { verbatim } from "@/components/ui/input";
import type { NameServer } from "@/lib/registry/model";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

const blankNameServer: NameServer = { host: "", addresses: ["", ""] };

/** Name servers as the editor holds them: an IPv4 and an IPv6 address each, then any others, in at least two rows. */
export function nameServerRows(servers: NameServer[] = []): NameServer[] {
  const rows = servers.map(({ host, addresses }) => {
    const firsts = [false, true].map((v6) => addresses.find((address) => address.includes(":") === v6) ?? "");
    return { host, addresses: [...firsts, ...addresses.filter((address) => !firsts.includes(address))] };
  });
  return [...rows, blankNameServer, blankNameServer].slice(0, Math.max(2, rows.length));
}

interface Props {
  /** Hosts inside it, in either spelling, are asked for glue. */
  domain: { name: string; unicodeName: string };
  policy: ZonePolicy;
}

/** Edits `nameServers`. A list of hosts pasted into an empty row fills a row each. */
export function NameServerEditor({ domain, policy }: Props): ReactNode {
  const { value: rows, set } = useField<NameServer[]>("nameServers");

  function asksForGlue({ host, addresses }: NameServer): boolean {
    const typed = `.${host.normalize("NFC").trim().toLowerCase().replace(/[./]$/, "")}`;
    return addresses.some(Boolean) || [domain.name, domain.unicodeName].some((name) => typed.endsWith(`.${name}`));
  }

  function spread(event: ClipboardEvent, index: number): void {
    const hosts = event.clipboardData
      .getData("text")
      .split(/[\s,;]+/)
      .filter(Boolean);
    if (hosts.length < 2 || hosts.length > policy.nameServers.max || rows[index]?.host) return;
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
                  className="mb-2 grid gap-3 rounded-lg border bg-sunken p-3 sm:grid-cols-2"
                >
                  <TextField {...verbatim} name={`${path}.addresses.0`} label="IPv4 address" />
                  {!policy.nameServers.ipv4Only && (
                    <TextField {...verbatim} name={`${path}.addresses.1`} label="IPv6 address" optional />
                  )}
                  {row.addresses.slice(2).map((_, at) => (
                    <TextField
                      {...verbatim}
                      key={at}
                      name={`${path}.addresses.${at + 2}`}
                      label={`Address ${at + 3}`}
                      optional
                    />
                  ))}
                  <p className="text-xs text-muted sm:col-span-2">
                    A host inside the domain cannot be found without its address (glue).
                  </p>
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
      <Button
        size="sm"
        icon={Plus}
        disabled={rows.length >= policy.nameServers.max}
        onClick={() => set([...rows, blankNameServer])}
      >
        Add a name server
      </Button>
    </div>
  );
}
