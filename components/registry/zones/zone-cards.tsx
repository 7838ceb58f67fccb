import type { ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { Disclosure } from "@/components/ui/disclosure";
import { ActionButton } from "@/components/ui/form/action-button";
import { Notice } from "@/components/ui/notice";
import { NzDate } from "@/components/ui/nz-date";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import type { ZoneView } from "@/lib/registry/zones/get-zone";
import { ICANN_NOT_COVERED } from "@/lib/registry/zones/template-words";
import { readAgain } from "@/server/actions/registry/zones";
import { OverrideDialog } from "./override-dialog";

const LONG = 300;

export function SourceCard({ zone, mayRead }: { zone: ZoneView; mayRead: boolean }): ReactNode {
  const { name, connectionName, isPublished, isTemplate, readAt, readFailure } = zone;
  return (
    <Card
      title={`Where the rules of .${unicodeOf(name)} come from`}
      actions={
        mayRead && (
          <ActionButton action={readAgain} input={{ zone: name }}>
            Ask the registry now
          </ActionButton>
        )
      }
    >
      <div className="space-y-4">
        {readFailure && (
          <Notice tone="warning" title="The rules could not be read">
            {readFailure} The rules below still apply.
          </Notice>
        )}
        {isTemplate && (
          <Notice tone="warning" title="Check these rules against the registry’s own manual">
            <p>
              They are what most gTLDs do. Override each one that differs, above all the terms, the grace periods and
              what a transfer adds, which decide what customers are charged.
            </p>
            <p>{ICANN_NOT_COVERED}</p>
          </Notice>
        )}
        <DescriptionList>
          <Description term="Registry">{connectionName}</Description>
          <Description term="Source">
            {isPublished
              ? "Published by the registry, and read every night"
              : isTemplate
                ? "Rehita’s template of usual gTLD rules, since the registry publishes none"
                : "Built into Rehita, since the registry publishes none. An admin can override any that prove wrong."}
          </Description>
          <Description term="Inferred rules">
            {zone.groups.some(({ rules }) => rules.some(({ inferred }) => inferred)) &&
              "A rule marked Inferred only warns, and the registry decides. Override it, and Rehita enforces it."}
          </Description>
          <Description term={isPublished ? "Last read" : "Last asked"}>
            {readAt ? <NzDate value={readAt} time /> : "Not yet"}
          </Description>
        </DescriptionList>
      </div>
    </Card>
  );
}

function Words({ words }: { words: string }): ReactNode {
  return words.length > LONG ? <Disclosure summary={`${words.slice(0, 40)}…`}>{words}</Disclosure> : words;
}

export function RulesCard(props: { zone: string; group: ZoneView["groups"][number]; mayOverride: boolean }): ReactNode {
  const { title, rules, fields } = props.group;
  return (
    <Card
      title={title}
      actions={props.mayOverride && fields.length > 0 && <OverrideDialog zone={props.zone} {...{ title, fields }} />}
    >
      <dl className="space-y-2.5">
        {rules.map(({ label, words, without, setAside, inferred }) => (
          <div key={label} className="grid grid-cols-[2fr_3fr] gap-x-4">
            <dt className="text-muted">{label}</dt>
            <dd className="wrap-anywhere">
              <Words words={words} /> {without !== undefined && <Badge tone="info">Overridden</Badge>}
              {inferred && <Badge>Inferred</Badge>}
              {without !== undefined && (
                <div className="text-muted">
                  Otherwise: <Words words={without} />
                </div>
              )}
              {setAside && <div className="text-warning">Its override is set aside: it contradicts another rule.</div>}
            </dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}

export function HistoryCard({ history }: Pick<ZoneView, "history">): ReactNode {
  return (
    <Card title="What changed">
      {history.length === 0 ? (
        <p className="text-muted">Nothing has changed.</p>
      ) : (
        <ol className="divide-y *:py-3 *:first:pt-0 *:last:pb-0">
          {history.map(({ id, at, actorName, summary, changes }) => (
            <li key={id} className="space-y-1 wrap-anywhere">
              <p className="font-medium">{summary}</p>
              <p className="text-muted">
                {actorName}, <NzDate value={at} time />
              </p>
              {changes.map(({ field, before, after }) => (
                <p key={field}>
                  {field}: {before && after ? `${before} → ${after}` : after ? `added ${after}` : `removed ${before}`}
                </p>
              ))}
            </li>
          ))}
        </ol>
      )}
    </Card>
  );
}
