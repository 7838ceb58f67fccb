import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type LaunchOptions } from "@playwright/test";
import { packageRoot } from "@/lib/platform/package-root";

/** The headless shell comes first, since it opens a page for half the work. */
const NAMES = [
  "chromium-headless-shell",
  "chrome-headless-shell",
  "chromium",
  "chromium-browser",
  "google-chrome",
  "google-chrome-stable",
];
const ON_MACOS = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

const args = [
  // Neither Chromium's background calls to Google nor an emulated GPU is of use to a test.
  ...["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"],
  // A page is gone before optimising its scripts has paid for itself.
  "--js-flags=--no-turbofan --no-maglev",
];

interface Browser {
  executablePath: string;
  /** Added to the environment. */
  env?: Record<string, string>;
}

export function launchOptions({ executablePath, env }: Browser): LaunchOptions {
  return { executablePath, args, env: { ...(process.env as Record<string, string>), ...env } };
}

/** A global set-up, which leaves its choice where the tests' processes will find it. */
export default async function chooseBrowser() {
  process.env.REHITA_E2E_BROWSER = JSON.stringify(await findBrowser());
}

/** The first Chromium that starts: the configured one, an installed one, the one from npm, or Playwright's download. */
async function findBrowser(): Promise<Browser> {
  const configured = process.env.REHITA_CHROMIUM;
  const failures: string[] = [];
  for (const browser of configured ? [{ executablePath: configured }] : candidates()) {
    try {
      await (await chromium.launch(launchOptions(browser))).close();
      return browser;
    } catch (error) {
      failures.push(`${browser.executablePath}: ${(error as Error).message.split("\n")[0]}`);
    }
  }
  throw new Error(["No browser would start. Install Chromium, or set REHITA_CHROMIUM to one.", ...failures].join("\n"));
}

function* candidates(): Generator<Browser> {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  for (const executablePath of [...onPath, ON_MACOS, chromium.executablePath()]) {
    if (existsSync(executablePath)) yield { executablePath };
  }
  if (process.platform === "linux" && process.arch === "x64") yield unpackChromium();
  const cli = join(packageRoot(), "node_modules/@playwright/test/cli.js");
  spawnSync(process.execPath, [cli, "install", "--no-shell", "chromium"], { stdio: "inherit" });
  yield { executablePath: chromium.executablePath() };
}

/** With the libraries and fonts that come with it, which a bare machine lacks. */
function unpackChromium(): Browser {
  // The package unpacks its libraries, and points to them, only if it thinks that it is on AWS Lambda.
  const script = `const { default: chromium } = await import("@sparticuz/chromium");
    const executablePath = await chromium.executablePath();
    const { LD_LIBRARY_PATH, FONTCONFIG_PATH } = process.env;
    console.log(JSON.stringify({ executablePath, env: { LD_LIBRARY_PATH, FONTCONFIG_PATH } }));`;
  const output = execFileSync(process.execPath, ["--input-type=module", "--eval", script], {
    cwd: packageRoot(),
    // It looks for its fonts in /tmp, wherever they were unpacked.
    env: { ...process.env, TMPDIR: "/tmp", AWS_EXECUTION_ENV: "AWS_Lambda_nodejs20.x" },
  });
  return JSON.parse(output.toString());
}
