import { z } from "zod";
import { contactPatch, editOf } from "@/lib/channels/api/contact-patch";
import { listInput, presentPage } from "@/lib/channels/api/list";
import { presentHandle } from "@/lib/channels/api/present";
import { found, operationRoute, type Route, route } from "@/lib/channels/api/route";
import { errorsOf, invalid } from "@/lib/platform/explain";
import { addHandle, handleInput } from "@/lib/portfolio/handles/add-handle";
import { deleteHandle } from "@/lib/portfolio/handles/delete-handle";
import { editHandle, handleEditInput } from "@/lib/portfolio/handles/edit-handle";
import { getHandle } from "@/lib/portfolio/handles/get-handle";
import { handleListQuery, listHandles } from "@/lib/portfolio/handles/list-handles";
import { typedContact } from "@/lib/registry/contacts/typed-contact";
import { operationKey } from "@/lib/registry/operations/submit";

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
