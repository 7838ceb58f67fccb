import { Fragment, type ReactNode } from "react";
import { TextLink } from "@/components/ui/link";
import { type ListedHost, spellUnnamed } from "@/lib/portfolio/hosts/list-hosts";

/** Our domains that use a host, as the end of a sentence. `here` is the one whose page this is. */
export function HostUsers({ host, here }: { host: ListedHost; here: string }): ReactNode {
  const { count, domains } = host.usedBy;
  const rest = spellUnnamed(host.usedBy);
  return (
    <>
      {domains.map(({ name, unicodeName }, index) => (
        <Fragment key={name}>
          {index > 0 && (index === count - 1 ? " and " : ", ")}
          {name === here ? unicodeName : <TextLink href={`/domains/${name}`}>{unicodeName}</TextLink>}
        </Fragment>
      ))}
      {rest && ` and ${rest}`}
    </>
  );
}
