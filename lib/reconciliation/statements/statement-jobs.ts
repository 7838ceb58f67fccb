import { can } from "@/lib/office/access/permissions";
import type { Role } from "@/lib/platform/database";
import { formJob } from "@/lib/platform/jobs/form-job";
import { importStatement, previewStatement, statementInput, statementPreview } from "./import-statement";

const both = { input: statementInput, value: statementPreview, mayStop: (role: Role) => can(role, "billing:write") };

export const statementPreviewJob = formJob({
  ...both,
  name: "statement previews",
  title: "Reading a statement",
  work: previewStatement,
});

export const statementImportJob = formJob({
  ...both,
  name: "statement imports",
  title: "Importing a statement",
  work: importStatement,
});
