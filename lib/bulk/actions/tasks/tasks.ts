import type { ActionOf, BulkAction, BulkActionType } from "@/lib/bulk/actions/bulk-action";
import { cancelling } from "./cancel";
import { changingContacts } from "./change-contacts";
import { changingNameServers } from "./change-name-servers";
import { changingPrivacy } from "./change-privacy";
import { registering } from "./register";
import { renewing } from "./renew";
import type { Task } from "./task";
import { transferring } from "./transfer";

const tasks: { [Type in BulkActionType]: Task<ActionOf<Type>> } = {
  register: registering,
  renew: renewing,
  transfer: transferring,
  cancel: cancelling,
  nameServers: changingNameServers,
  contacts: changingContacts,
  privacy: changingPrivacy,
};

export function taskFor({ type }: BulkAction): Task<BulkAction> {
  return tasks[type] as Task<BulkAction>;
}
