"use server";

import { discardImport, importId, requireImport, startImport, startInput } from "@/lib/bulk/imports/control-import";
import { importInput, inspectionInput, inspectUpload, previewUpload } from "@/lib/bulk/imports/create-import";
import { permissionFor } from "@/lib/bulk/imports/fields";
import { can } from "@/lib/office/access/permissions";
import { Problem } from "@/lib/platform/problem";
import { fromDatabase } from "@/server/portal";
import type { UseCase } from "@/server/run-use-case";
import { staffAction } from "@/server/staff-action";

/** Those who may add customers may not all change domains, so the rest of the check depends on the import. */
function byKind<Input extends { kind: string } | { id: string }, Result>(
  useCase: UseCase<Input, Result>,
): UseCase<Input, Result> {
  return async (portal, staff, input) => {
    const { kind } = "id" in input ? await fromDatabase(requireImport, input.id) : input;
    if (!can(staff.role, permissionFor(kind)))
      throw new Problem(`Your role cannot import ${kind}. Ask an admin if you need to.`);
    return useCase(portal, staff, input);
  };
}

export const inspect = staffAction("customers:write", inspectionInput, byKind(inspectUpload));
export const preview = staffAction("customers:write", importInput, byKind(previewUpload));
export const start = staffAction("customers:write", startInput, byKind(startImport));
export const discard = staffAction("customers:write", importId, byKind(discardImport));
