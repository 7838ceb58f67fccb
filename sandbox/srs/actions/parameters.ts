import { toTimestamp } from "@/lib/registry/protocols/srs";
import type * as srs from "@/lib/registry/protocols/srs";
import { setParameters } from "@/sandbox/engine/parameters/set-parameters";
import { listParameters, type Parameter } from "@/sandbox/engine/parameters/store";
import type { Handler } from "@/sandbox/srs/handler";

export const sysParamsQry: Handler<"SysParamsQry"> = async (tx) => ({
  SysParam: (await listParameters(tx)).map(writeParameter),
});

export const sysParamsWrite: Handler<"SysParamsCreate" | "SysParamsUpdate"> = async (tx, _actor, action) => {
  const given = action.SysParam.map(({ Name, ParamValue }) => ({ name: Name, value: ParamValue }));
  const mode = action.Action === "SysParamsCreate" ? "create" : "update";
  return { SysParam: (await setParameters(tx, mode, given, action.AuditText)).map(writeParameter) };
};

function writeParameter({ name, value, auditText, changedAt }: Parameter): srs.SysParam {
  const AuditDetails = { AuditTime: { From: toTimestamp(changedAt) }, AuditText: auditText ?? undefined };
  return { Name: name, ParamValue: value, AuditDetails };
}
