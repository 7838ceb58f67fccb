// npm runs this before it packs a checkout, and in the clone that it makes to install from a git URL.
import { buildCommand, buildTypes, buildWeb } from "./build.js";
import { root } from "./run.js";

const { npm_command: command = "", npm_config_local_prefix: project, _PACOTE_NO_PREPARE_: forGitUrl } = process.env;

// It also runs after an install in the checkout itself, where the build can wait until it is needed.
if (forGitUrl || project !== root || !["install", "ci"].includes(command)) {
  // The package holds .next, wherever this developer's own builds go.
  delete process.env.NEXT_DIST_DIR;
  await buildCommand();
  await buildTypes();
  await buildWeb();
}
