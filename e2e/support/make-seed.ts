// Builds the portal and makes the folder that REHITA_E2E_SEED names, ahead of the browser tests that will copy it.
import { ensureSeed } from "./seed";

await ensureSeed(process.env.REHITA_E2E_SEED!);
