"use client";

import { Plus, X } from "lucide-react";
import type { ReactNode } from "react";
import { Button, IconButton } from "@/components/ui/button";
import { GroupError, SelectField, TextField } from "@/components/ui/form/fields";
import { useField } from "@/components/ui/form/form";
import { Warnings } from "@/components/ui/form/warnings";
import { verbatim } from "@/components/ui/input";
import type { DsRecord } from "@/lib/registry/model";
import { dsWarnings, isInferred } from "@/lib/registry/names/inferred-rules";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { describeAlgorithm, describeDigestType, namedAlgorithms, namedDigestTypes } from "./ds-names";
import { DsPaste } from "./ds-paste";

export type DsValues = Omit<DsRecord, "keyTag"> & { keyTag: string | number };

const wordsOf = ({ keyTag, algorithm, digestType, digest }: DsValues): string =>
  `${keyTag} ${algorithm} ${digestType} ${digest.replace(/\s/g, "").toUpperCase()}`;

/** A record that is there already, or was pasted, shows what it has. */
const choices = (offered: number[], held: number): number[] => [...new Set([...offered, held])].sort((a, b) => a - b);

/** Edits `dsRecords`, for the domain `name`. */
export function DsEditor({ name, policy }: { name: string; policy: ZonePolicy }): ReactNode {
  const { ds } = policy;
  const { value: rows, set } = useField<DsValues[]>("dsRecords");
  const usual = (allowed: number[], choice: number): number => (allowed.includes(choice) ? choice : (allowed[0] ?? 0));
  const blank = { keyTag: "", algorithm: usual(ds.algorithms, 13), digestType: usual(ds.digestTypes, 2), digest: "" };
  const algorithms = isInferred(policy, "ds.algorithms") ? [...ds.algorithms, ...namedAlgorithms] : ds.algorithms;
  const digestTypes = isInferred(policy, "ds.digestTypes") ? [...ds.digestTypes, ...namedDigestTypes] : ds.digestTypes;
  const isFull = rows.length >= ds.max && !isInferred(policy, "ds.max");
  function add(pasted: DsRecord[]): void {
    const kept = rows.filter(({ keyTag, digest }) => keyTag !== "" || digest !== "");
    set([...kept, ...pasted.filter((record) => !kept.some((row) => wordsOf(row) === wordsOf(record)))]);
  }
  return (
    <div className="space-y-2">
      {rows.map((row, index) => {
        const path = `dsRecords.${index}`;
        return (
          <div key={index} role="group" aria-label={`DS record ${index + 1}`} className="flex items-start gap-1">
            <div className="grid min-w-0 flex-1 gap-3 rounded-lg border bg-sunken p-3 sm:grid-cols-[1.2fr_1.5fr_1.2fr]">
              <TextField name={`${path}.keyTag`} label="Key tag" inputMode="numeric" />
              <SelectField
                name={`${path}.algorithm`}
                label="Algorithm"
                options={choices(algorithms, row.algorithm).map((value) => ({
                  value,
                  label: describeAlgorithm(value),
                }))}
              />
              <SelectField
                name={`${path}.digestType`}
                label="Digest type"
                options={choices(digestTypes, row.digestType).map((value) => ({
                  value,
                  label: describeDigestType(value),
                }))}
              />
              <TextField {...verbatim} name={`${path}.digest`} label="Digest" className="sm:col-span-3" />
            </div>
            <IconButton
              label={`Remove DS record ${index + 1}`}
              icon={X}
              onClick={() => set(rows.toSpliced(index, 1))}
            />
          </div>
        );
      })}
      <GroupError name="dsRecords" />
      <Warnings warnings={dsWarnings(rows, policy)} />
      <div className="flex flex-wrap gap-2">
        <Button size="sm" icon={Plus} disabled={isFull} onClick={() => set([...rows, blank])}>
          Add a DS record
        </Button>
        <DsPaste name={name} onRead={add} />
      </div>
    </div>
  );
}
