import { readConfig } from "@/lib/platform/config";
import { isNoSpace, judgeRoom, measureRoom } from "@/lib/platform/disk";

/** Words for a failure that a full disk caused. PostgreSQL's own may say only that it has gone away. */
export function blameDisk(error: unknown): string | undefined {
  const folder = fullFolder();
  if (folder) return `The disk that holds ${folder} is full. Free some space, and try again.`;
  if (!isNoSpace(error)) return undefined;
  const isOurs = [error, (error as Error).cause].some((each) => "syscall" in Object(each));
  return `${isOurs ? "The disk" : "The database's disk"} is full. Free some space, and try again.`;
}

/** A Problem's words, and the disk if it is to blame and they do not say so. */
export function withDisk(problem: Error): string {
  const blame = problem.message.includes("disk is full") ? undefined : blameDisk(problem);
  return blame ? `${problem.message} ${blame}` : problem.message;
}

function fullFolder(): string | undefined {
  try {
    const { dataDir, databaseUrl } = readConfig();
    return !databaseUrl && judgeRoom(measureRoom(dataDir)) === "full" ? dataDir : undefined;
  } catch {
    // The settings are themselves the failure.
    return undefined;
  }
}
