import { z } from "zod";
import { contactPatch, editOf } from "@/lib/api/contact-patch";
import { errorsOf, found, invalid } from "@/lib/api/failure";
import { listInput, presentPage } from "@/lib/api/list";
import { presentHandle } from "@/lib/api/present";
import { operationRoute, type Route, route } from "@/lib/api/route";
import { typedContact } from "@/lib/customers/typed-contact";
import { addHandle, handleInput } from "@/lib/handles/add-handle";
import { deleteHandle } from "@/lib/handles/delete-handle";
import { editHandle, handleEditInput } from "@/lib/handles/edit-handle";
import { getHandle } from "@/lib/handles/get-handle";
import { handleListQuery, listHandles } from "@/lib/handles/list-handles";
import { operationKey } from "@/lib/operations/submit";

const named = z.object({ handleId: z.string() });

export const handleRoutes: Route[] = [
  route({
    name: "listHandles",
    method: "GET",
    path: "/handles",
    summary: "List handles",
    permission: "portal:read",
    input: listInput(handleListQuery),
    answer: "HandlePage",
    perform: async (portal, _caller, query) => presentPage(query, await listHandles(portal, query), presentHandle),
  }),
  operationRoute({
    name: "createHandle",
    method: "POST",
    path: "/handles",
    summary: "Add a handle at the registry",
    description: "If `handleId` is left out, one is made up, and the operation gives it.",
    permission: "handles:write",
    input: handleInput,
    perform: addHandle,
  }),
  route({
    name: "getHandle",
    method: "GET",
    path: "/handles/{handleId}",
    summary: "Read a handle",
    permission: "portal:read",
    input: named,
    answer: "Handle",
    perform: async (portal, _caller, { handleId }) => presentHandle(found(await getHandle(portal, handleId), "handle")),
  }),
  operationRoute({
    name: "updateHandle",
    method: "PATCH",
    path: "/handles/{handleId}",
    summary: "Change a handle, and so every domain that names it",
    description:
      "What is left out stays as it is, and null empties a field. A new name or organisation for a registrant needs `newRegistrant`.",
    permission: "handles:write",
    input: named.extend({
      key: operationKey,
      contact: contactPatch.optional(),
      privacy: z.boolean().optional(),
      newRegistrant: z.boolean().default(false),
    }),
    async perform(portal, caller, { handleId, contact: patch, ...input }) {
      const { id, contact } = found(await getHandle(portal, handleId), "handle");
      const edit = handleEditInput.safeParse({ ...input, id, ...editOf(typedContact(contact), patch) });
      if (!edit.success) throw invalid(errorsOf(edit.error));
      return editHandle(portal, caller, edit.data);
    },
  }),
  operationRoute({
    name: "deleteHandle",
    method: "DELETE",
    path: "/handles/{handleId}",
    summary: "Delete a handle that no domain names",
    permission: "handles:write",
    input: named.extend({ key: operationKey }),
    async perform(portal, caller, { handleId, key }) {
      return deleteHandle(portal, caller, { key, id: found(await getHandle(portal, handleId), "handle").id });
    },
  }),
];
