import type { ReactNode } from "react";
import { JobProgress } from "@/components/platform/job-progress";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import type { ImportView } from "@/lib/bulk/imports/control-import";
import { readingNotes } from "@/lib/bulk/imports/fields";
import type { ImportTally } from "@/lib/bulk/imports/tally-import";
import { spellCount, spellNumber } from "@/lib/platform/spell-count";
import { DiscardImport, StartImport } from "./start-import";

interface Props {
  job: ImportView;
  tally: ImportTally;
  canAct: boolean;
}

/** Where an import stands, and what can be done about it. */
export function ImportStanding(props: Props): ReactNode {
  const { job, tally } = props;
  if (job.state === "previewed") return <Preview {...props} />;
  if (job.state === "failed") {
    const again = <ButtonLink href={`/import?kind=${job.kind}`}>Choose a file</ButtonLink>;
    return (
      <Notice
        tone="danger"
        title="This file could not be read, so nothing was imported"
        actions={props.canAct && again}
      >
        {job.header.failure}
      </Notice>
    );
  }
  if (job.state !== "done" && job.state !== "stopped") return <UnderWay {...props} />;

  const { troubles, warnings, newCustomers } = tally;
  const { moved = 0, updated = 0, differs = 0 } = tally.counts;
  return (
    <Notice
      tone={troubles > 0 ? "warning" : "success"}
      title={job.state === "stopped" ? "The import was stopped" : "The import has finished"}
      actions={<TransfersLink job={job} />}
    >
      <p>
        {spellCount(goodRows(props), "row")} of {spellNumber(job.total)} went through
        {newCustomers > 0 && `, adding ${spellCount(newCustomers, "customer")}`}.
        {moved > 0 && ` ${spellCount(moved, "domain")} moved to another customer.`}
        {updated > 0 && ` ${spellCount(updated, "customer was", "customers were")} updated.`}
        {differs > 0 &&
          ` ${spellCount(differs, "customer differs from the file, and was", "customers differ from the file, and were")} not updated.`}
        {warnings > 0 && ` ${spellCount(warnings, "row differs", "rows differ")} from our records.`}
      </p>
      {troubles > 0 && (
        <p>
          {troubles === tally.counts.stopped ? "To finish," : "Mend the others and"} import the whole file again.
          Nothing is done twice.
        </p>
      )}
    </Notice>
  );
}

function goodRows({ job, tally }: Props): number {
  return job.total - tally.troubles - (tally.counts.repeated ?? 0);
}

function TransfersLink({ job }: { job: ImportView }): ReactNode {
  return job.bulkJobId && <ButtonLink href={`/bulk/${job.bulkJobId}`}>See the transfers</ButtonLink>;
}

function Preview(props: Props): ReactNode {
  const { job, tally, canAct } = props;
  const { broughtIn = 0, transfer = 0, alreadyWithUs = 0, moved = 0, differs = 0 } = tally.counts;
  const good = goodRows(props);
  const lines = [
    broughtIn > 0 && `${spellCount(broughtIn, "domain")} that the registry holds for us will be brought in.`,
    transfer > 0 && `${spellCount(transfer, "domain")} will be transferred in. This cannot be undone from here.`,
    moved > 0 &&
      `${spellCount(moved, "domain")} will move to another customer. Each is listed under “To change customer”.`,
    differs > 0 &&
      `${spellCount(differs, "customer")} that we have ${differs === 1 ? "differs" : "differ"} from the file. Each change is listed under “Differs”.`,
    alreadyWithUs > 0 && `${spellCount(alreadyWithUs, "row is", "rows are")} already with us.`,
    tally.newCustomers > 0 && `${spellCount(tally.newCustomers, "customer")} will be added.`,
    tally.troubles > 0 && `${spellCount(tally.troubles, "row")} will be left out.`,
    tally.warnings > 0 &&
      `${spellCount(tally.warnings, "row differs", "rows differ")} from our records in a way that an import does not change. See “Needs attention”.`,
    job.kind === "domains" && good > 0 && "Total cost: $0.00. An import registers and renews nothing.",
    ...readingNotes(job),
  ];
  return (
    <Card title={good > 0 ? "Nothing has changed yet" : "No row of this file can be imported"}>
      <ul className="mb-4 list-disc space-y-1 pl-5 wrap-anywhere last:mb-0">
        {lines.map((line) => line && <li key={line}>{line}</li>)}
      </ul>
      {canAct && good > 0 && (
        <StartImport id={job.id} kind={job.kind} differs={differs} label={`Import ${spellCount(good, "row")}`} />
      )}
      {canAct && good === 0 && <DiscardImport id={job.id} kind={job.kind} />}
    </Card>
  );
}

function UnderWay({ job, canAct }: Props): ReactNode {
  const started = job.state === "running";
  const actions = started ? <TransfersLink job={job} /> : canAct && <DiscardImport id={job.id} kind={job.kind} />;
  return (
    <Card>
      <JobProgress job={job.header} mayStop={canAct && started} actions={actions} seconds={2} />
    </Card>
  );
}
