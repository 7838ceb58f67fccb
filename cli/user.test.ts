import { expect, test } from "vitest";
import { findStaff } from "@/lib/office/access/sessions";
import { signInWithPassword } from "@/lib/office/access/sign-in-with-password";
import { closePlatform } from "@/lib/platform/platform";
import { loadSecrets } from "@/lib/platform/secrets";
import { adminSettings, install, right } from "@/testing/access";
import { Run } from "@/testing/portal-process";

test("commands alone let a locked-out admin back in, make another, and rotate the key", async () => {
  const { platform, options } = await install("live", adminSettings);
  async function rehita(...args: string[]) {
    const run = new Run(args, { env: { REHITA_DATA_DIR: options.config.dataDir, DATABASE_URL: options.databaseUrl } });
    return { status: await run.exited, output: run.stdout.trim(), error: run.stderr };
  }
  const roleOf = async (email: string, password: string) =>
    (await findStaff(platform, await signInWithPassword(platform, { ...right, email, password })))?.role;
  const sealedTotp = platform.secrets.seal("lost");
  await platform.db.user.updateMany({ data: { role: "readOnly", disabledAt: new Date(), sealedTotp } });

  const [reset, created, unknown] = await Promise.all([
    rehita("user", "reset-password", "MERE@example.test"),
    rehita("user", "create", "hemi@example.test", "--role", "read-only"),
    rehita("user", "enable", "nobody@example.test"),
    rehita("user", "enable", right.email),
    rehita("user", "reset-two-step", right.email),
    rehita("user", "set-role", right.email, "admin"),
  ]);
  expect(await roleOf(right.email, reset.output)).toBe("admin");
  expect(await roleOf("hemi@example.test", created.output)).toBe("readOnly");
  expect(unknown).toMatchObject({ status: 2, error: expect.stringContaining("has no account") });
  expect((await rehita("user", "list")).output).toMatch(/^hemi@example.test +Read-only +hemi$/m);

  await closePlatform(platform);
  const rotated = await rehita("key", "rotate");
  const { keyId } = loadSecrets(options.config.masterKeyFile);
  expect(keyId).not.toBe(platform.secrets.keyId);
  expect(rotated).toMatchObject({ status: 0, output: expect.stringContaining(`is now ${keyId}`) });
});
