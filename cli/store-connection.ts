import { Problem } from "@/lib/platform/problem";
import { isSandbox } from "@/lib/platform/sandbox";
import { type ConnectionDetails, saveConnection } from "@/lib/portfolio/connections/save-connection";
import { setupFor } from "@/lib/registry/setups";
import { requireZone } from "@/lib/registry/zones/refresh-policy";
import { basePolicy } from "@/lib/registry/zones/served-zones";
import { ICANN_NOT_COVERED } from "@/lib/registry/zones/template-words";
import { commandActor } from "./command-actor";
import { withPortal } from "./with-portal";

/** The end of each `registry add`, once its flags have been checked. */
export function storeConnection(details: ConnectionDetails): Promise<void> {
  return withPortal(async (portal) => {
    if (await isSandbox(portal)) {
      throw new Problem(
        "This data folder is a sandbox, and stays one. Set REHITA_DATA_DIR to a new folder to go live.",
      );
    }
    const { zone, protocol, settings } = details;
    const { replaced, alsoServes, starterPrices } = await saveConnection(portal, commandActor, details);
    const connection = `the ${setupFor(protocol).label} connection for .${zone}`;
    console.log(`${replaced ? "Replaced" : "Stored"} ${connection}, as registrar ${settings.registrarId}.`);
    if (alsoServes.length > 0) console.log(`It also serves ${alsoServes.map((each) => `.${each}`).join(", ")}.`);
    if (starterPrices) console.log("It has starter prices. See them with `rehita price list`, and set your own.");
    const stored = await requireZone(portal.db, zone);
    if (basePolicy(stored)?.isTemplate) {
      console.log(`It follows the usual gTLD rules. Check and edit them on the Zones page. ${ICANN_NOT_COVERED}`);
    } else if (details.fromTemplate) console.log(`The template was not needed: .${zone} has rules of its own.`);
    const { readFailure } = stored;
    // What a registry says must not be able to steer a terminal.
    if (readFailure) console.error(`It does not work yet. ${readFailure.replace(/\p{Cc}+/gu, " ")}`);
  }, "live");
}
