"use client";

import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { type ChosenFile, MappingCard, NONE, UNDECIDED } from "@/components/ui/files/mapping-card";
import { useActionForm } from "@/components/ui/form/use-action-form";
import { fieldsOf, type ImportField, type ImportKind } from "@/lib/bulk/imports/fields";
import type { Layout } from "@/lib/platform/files/find-layout";
import { preview } from "@/server/actions/bulk/imports";

interface Props extends ChosenFile {
  kind: ImportKind;
  layout: Layout<ImportField>;
}

const usual: Record<ImportKind, ImportField[]> = {
  domains: ["domain", "udai", "expiry", "name", "reference", "email"],
  customers: ["name", "reference", "email", "phone", "line1", "line2", "city", "postcode", "country"],
};

export function MappingForm({ kind, layout, ...file }: Props): ReactNode {
  const router = useRouter();
  const fields = fieldsOf(kind);
  const keys = Object.keys(fields) as ImportField[];
  const form = useActionForm({
    initial: {
      mapping: Object.fromEntries(
        keys.map((key) => [key, layout.mapping[key] ?? (layout.repeated[key] ? UNDECIDED : NONE)]),
      ),
    },
    action({ mapping }) {
      const decided = Object.entries(mapping).filter(([, column]) => column !== UNDECIDED);
      const columns = Object.fromEntries(decided.map(([key, column]) => [key, column === NONE ? null : column]));
      return preview({ kind, uploadId: file.upload.id, sheet: layout.sheet, mapping: columns });
    },
    onDone: ({ id }) => router.push(`/import/${id}`),
  });
  const rare = keys.filter((key) => !(usual[kind].includes(key) || key in layout.mapping || key in layout.repeated));
  return <MappingCard {...file} form={form} layout={layout} fields={fields} rare={rare} />;
}
