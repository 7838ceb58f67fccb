// Runs in the browser before any page's code, to fit two libraries to the Content-Security-Policy.
import { setNonce } from "get-nonce";
import { config } from "zod/v4/core";

// Radix adds a style element to hold the page still behind a dialog.
setNonce(document.querySelector<HTMLScriptElement>("script[nonce]")?.nonce ?? "");
// Otherwise zod tries eval, which is reported as a violation.
config({ jitless: true });
