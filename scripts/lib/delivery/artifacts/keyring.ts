import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { onExit, temporaryFolder } from "../../core/system/cleanup.ts";
import { childEnvironment } from "../../core/system/environment.ts";
import { mustRun, run } from "../../core/system/process.ts";

/** A keyring that holds the one key, and goes with the process. */
export async function openKeyring() {
  const { GPG_PRIVATE_KEY: key, GPG_PASSPHRASE: passphrase = "" } = process.env;
  delete process.env.GPG_PRIVATE_KEY;
  delete process.env.GPG_PASSPHRASE;
  if (!key?.trim())
    throw new UsageError("Set GPG_PRIVATE_KEY to the armored private key, and GPG_PASSPHRASE if it has one.");
  const home = temporaryFolder();
  const env = { GNUPGHOME: home, LC_ALL: "C" };
  const quiet = { env, quiet: true };
  // In the configuration, so that the gpg that rpmsign starts has them too.
  const settings = [
    "batch",
    "yes",
    "pinentry-mode loopback",
    `passphrase-file ${home}/passphrase`,
    "digest-algo SHA256",
  ];
  writeFileSync(join(home, "gpg.conf"), `${settings.join("\n")}\n`);
  writeFileSync(join(home, "passphrase"), passphrase, { mode: 0o600 });
  // Stretching a passphrase that lies beside the key would only slow each signature.
  writeFileSync(join(home, "gpg-agent.conf"), "s2k-count 65536\n");
  if (Bun.which("gpgconf"))
    onExit(() => Bun.spawnSync(["gpgconf", "--homedir", home, "--kill", "all"], { env: childEnvironment() }));

  await run(["gpg", "--import"], { ...quiet, input: key });
  const listing = await mustRun(["gpg", "--list-secret-keys", "--with-colons"], quiet);
  const [fingerprint, ...others] = listing.match(/(?<=^sec:.*\nfpr:+)\w+/gm) ?? [];
  if (!fingerprint || others.length)
    throw new UsageError(
      "GPG_PRIVATE_KEY must hold exactly one private key, as `gpg --armor --export-secret-keys <id>` gives it.",
    );

  return {
    fingerprint,
    home,
    env,
    publicKey: () => mustRun(["gpg", "--armor", "--export", fingerprint], quiet),
    async sign(file: string, signature: string, ...flags: string[]): Promise<void> {
      const { code, output } = await run(
        ["gpg", "--local-user", fingerprint, ...flags, "--output", signature, "--detach-sign", "--", file],
        quiet,
      );
      if (code && /passphrase/i.test(output)) throw new UsageError("GPG_PASSPHRASE does not open the key.");
      if (code)
        throw new Failure(`The key ${fingerprint} cannot sign. Has it expired? ${output.trim().split("\n").at(-1)}`);
    },
    async verify(file: string, signature: string): Promise<void> {
      const { code, stdout } = await run(["gpg", "--status-fd=1", "--verify", "--", signature, file], quiet);
      if (code || !stdout.includes("GOODSIG")) throw new Failure("The new signature does not verify.", { file });
    },
  };
}

export type Keyring = Awaited<ReturnType<typeof openKeyring>>;
