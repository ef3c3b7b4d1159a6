import { existsSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { count } from "../../core/messages/words.ts";
import { mustRun, run } from "../../core/system/process.ts";
import { signDeb } from "./deb.ts";
import { checksums, checkTarget, copy, isDeb, isNuget, requireFiles } from "./folder.ts";
import { type Keyring, openKeyring } from "./keyring.ts";

const SUMS = "SHA256SUMS";

async function signRpm(path: string, { home, fingerprint, env, publicKey }: Keyring): Promise<void> {
  const options = { env, quiet: true };
  const macros = { _gpg_name: fingerprint, _gpg_path: home, __gpg: Bun.which("gpg") };
  await mustRun(
    ["rpmsign", ...Object.entries(macros).map((macro) => `--define=${macro.join(" ")}`), "--addsign", path],
    options,
  );
  const [rpmkeys, key] = [["rpmkeys", `--dbpath=${home}/rpm`], join(home, "public.asc")];
  if (!existsSync(key)) {
    writeFileSync(key, `${await publicKey()}\n`);
    await mustRun([...rpmkeys, "--import", key], options);
  }
  // A package without any signature passes the check too, but says only "digests OK".
  const { code, stdout } = await run([...rpmkeys, "--checksig", path], options);
  if (code || !stdout.endsWith("signatures OK"))
    throw new Failure("The new signature does not verify.", { file: path });
}

async function takeSignedNuget(folder: string, path: string): Promise<void> {
  const signed = resolve(folder, basename(path));
  if ((await run(["unzip", "-l", signed, ".signature.p7s"], { quiet: true })).code)
    throw new Failure("eSigner left no signed package here.", { file: signed });
  copy(signed, path);
}

interface Options {
  source: string;
  target: string;
  signedNuget?: string;
  dryRun: boolean;
}

export async function sign({ source, target, signedNuget, dryRun }: Options) {
  const originals = requireFiles(source);
  const detached = [...originals.filter((file) => !isNuget(file)), SUMS];
  const added = [SUMS, ...detached.map((file) => `${file}.asc`)];
  const taken = added.find((file) => originals.includes(file));
  if (taken)
    throw new UsageError("Signing writes a file of this name. Rename it, or leave it out.", {
      file: join(source, taken),
    });
  const files = [...originals, ...added].sort();
  checkTarget(source, target, files);
  if (dryRun) return { outputs: { files, fingerprint: "" }, report: `Would sign ${count(originals.length, "file")}.` };

  const keyring = await openKeyring();
  // A wrong passphrase shows here, before anything is written.
  await keyring.sign("/dev/null", join(keyring.home, "trial"));
  const sums: string[] = [];
  for (const file of originals) {
    const path = resolve(target, file);
    copy(join(source, file), path);
    if (isDeb(file)) await signDeb(path, keyring);
    else if (file.endsWith(".rpm")) await signRpm(path, keyring);
    else if (isNuget(file) && signedNuget) await takeSignedNuget(signedNuget, path);
    else if (isNuget(file)) log.warning(`${file} stays unsigned: NuGet packages need eSigner.`);
    sums.push(`${(await checksums(path, "sha256")).sha256}  ${file}\n`);
  }
  writeFileSync(join(target, SUMS), sums.join(""));
  for (const path of detached.map((file) => resolve(target, file))) {
    await keyring.sign(path, `${path}.asc`, "--armor");
    await keyring.verify(path, `${path}.asc`);
  }
  const { fingerprint } = keyring;
  return {
    outputs: { files, fingerprint },
    report: `Signed and verified ${count(detached.length, "file")} with ${fingerprint}.`,
  };
}
