import { z } from "zod";
import { createCustomer, customerInput } from "@/lib/accounts/customers/create-customer";
import { customerListQuery, listCustomers } from "@/lib/accounts/customers/list-customers";
import { contactOf, findCustomer } from "@/lib/accounts/customers/require-customer";
import { getCustomerSummary } from "@/lib/accounts/customers/search-customers";
import type { Answer } from "@/lib/channels/api/answers";
import { contactPatch, editOf } from "@/lib/channels/api/contact-patch";
import { listInput, presentPage } from "@/lib/channels/api/list";
import { presentCustomer } from "@/lib/channels/api/present";
import { found, type Route, route } from "@/lib/channels/api/route";
import { errorsOf, invalid } from "@/lib/platform/explain";
import { customerEditInput, matchingHandles } from "@/lib/portfolio/customers/edit-customer";
import { editCustomerAs } from "@/lib/portfolio/customers/edit-customer-as";
import { typedContact } from "@/lib/registry/contacts/typed-contact";
import type { Portal } from "@/lib/registry/operations/portal";

async function showCustomer(portal: Portal, id: string): Promise<Answer<"Customer">> {
  return presentCustomer(found(await getCustomerSummary(portal, id), "customer"));
}

export const customerRoutes: Route[] = [
  route({
    name: "listCustomers",
    method: "GET",
    path: "/customers",
    summary: "List customers",
    description: "`q` searches names, organisations, email addresses and references.",
    permission: "portal:read",
    input: listInput(customerListQuery),
    answer: "CustomerPage",
    perform: async (portal, _caller, query) => presentPage(query, await listCustomers(portal, query), presentCustomer),
  }),
  route({
    name: "createCustomer",
    method: "POST",
    path: "/customers",
    summary: "Add a customer",
    description: "`reference` is your own number for them. One is made up if it is left out.",
    permission: "customers:write",
    input: customerInput,
    hidden: ["fax"],
    answer: "Customer",
    status: 201,
    perform: async (portal, caller, input) => presentCustomer(await createCustomer(portal, caller, input)),
  }),
  route({
    name: "getCustomer",
    method: "GET",
    path: "/customers/{id}",
    summary: "Read a customer",
    description: "The id of one who was merged away gives the customer that they were merged into.",
    permission: "portal:read",
    input: z.object({ id: z.string() }),
    answer: "Customer",
    perform: (portal, _caller, { id }) => showCustomer(portal, id),
  }),
  route({
    name: "updateCustomer",
    method: "PATCH",
    path: "/customers/{id}",
    summary: "Change a customer",
    description:
      "What is left out stays as it is, and null empties a field. With `updateHandles`, the change also goes to their handles that hold the same details, and so to the domains that name those.",
    permission: "customers:write",
    input: contactPatch.extend({
      id: z.string(),
      reference: z.string().optional(),
      updateHandles: z.boolean().default(false),
    }),
    hidden: ["fax"],
    answer: "Customer",
    async perform(portal, caller, { id, reference, updateHandles, ...patch }) {
      const customer = found(await findCustomer(portal.db, id), "customer");
      const handles = updateHandles ? await matchingHandles(portal.db, customer) : [];
      const edit = customerEditInput.safeParse({
        ...editOf(typedContact(contactOf(customer)), patch),
        customerId: customer.id,
        wasReference: customer.reference,
        reference: reference ?? customer.reference,
        handleIds: handles.map(({ handleId }) => handleId),
      });
      if (!edit.success) {
        throw invalid(
          errorsOf(edit.error).map((error) => ({ ...error, field: error.field.replace(/^contact\./, "") })),
        );
      }
      await editCustomerAs(portal, caller, edit.data);
      return showCustomer(portal, id);
    },
  }),
];
