"use client";

import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { GroupError, TextField } from "@/components/ui/form/fields";
import { useField } from "@/components/ui/form/form";
import { Warnings } from "@/components/ui/form/warnings";
import { verbatim } from "@/components/ui/input";
import { addressWarnings } from "@/lib/portfolio/hosts/glue-warnings";
import { addressCountWarnings, isInferred } from "@/lib/registry/names/inferred-rules";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

/** Addresses as a form holds them: an IPv4 and an IPv6 one, either of which may be blank, then any others. */
export function addressRows(addresses: string[] = []): string[] {
  const firsts = [false, true].map((v6) => addresses.find((address) => address.includes(":") === v6) ?? "");
  return [...firsts, ...addresses.filter((address) => !firsts.includes(address))];
}

/** Edits the glue at `name`, and warns of any that cannot work. */
export function AddressFields({ name, policy }: { name: string; policy: ZonePolicy }): ReactNode {
  const { value: addresses, set } = useField<string[]>(name);
  const { ipv4Only, addressesPerFamily } = policy.nameServers;
  const most = isInferred(policy, "nameServers.addressesPerFamily") ? 20 : Math.min(addressesPerFamily * 2, 20);
  return (
    <div>
      <div className="grid gap-3 sm:grid-cols-2">
        <TextField {...verbatim} name={`${name}.0`} label="IPv4 address" />
        {!ipv4Only && <TextField {...verbatim} name={`${name}.1`} label="IPv6 address" optional />}
        {addresses.slice(2).map((_, at) => (
          <TextField {...verbatim} key={at} name={`${name}.${at + 2}`} label={`Address ${at + 3}`} optional />
        ))}
      </div>
      <GroupError name={name} />
      <Warnings warnings={[...addressWarnings(addresses), ...addressCountWarnings(addresses, policy)]} />
      {addressesPerFamily > 1 && addresses.length < most && (
        <Button size="sm" variant="ghost" icon={Plus} className="mt-2" onClick={() => set([...addresses, ""])}>
          Another address
        </Button>
      )}
    </div>
  );
}
