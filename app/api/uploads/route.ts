import { z } from "zod";
import { MAX_FILE_BYTES, TOO_LARGE } from "@/lib/platform/files/limits";
import { receiveUpload } from "@/lib/platform/files/uploads";
import { Problem } from "@/lib/platform/problem";
import { chunksOf } from "@/lib/platform/request-body";
import { typedText } from "@/lib/platform/typed-text";
import { staffRoute } from "@/server/staff-route";

const query = z.object({ name: typedText("the file's name", 255) });

/** The body is the file itself. A form on another site cannot send PUT, and no other origin is allowed to. */
export function PUT(request: Request, context: { params: Promise<object> }): Promise<Response> {
  return staffRoute("files:upload", query, async (portal, actor, { name }) => {
    if (Number(request.headers.get("content-length")) > MAX_FILE_BYTES) throw new Problem(TOO_LARGE);
    return receiveUpload(portal, actor, { name, body: chunksOf(request) });
  })(request, context);
}
