// What shapes an image that ko builds, besides its Go files.
import { tmpdir } from "node:os";
import { isRecord } from "../../core/files/data.ts";
import { parseDataFile } from "../../core/files/data-file.ts";
import { newTextFile } from "../../core/files/text-file.ts";
import { Failure } from "../../core/messages/errors.ts";
import { splitPair } from "../../core/messages/words.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, repositoryPath } from "../inference/checkout.ts";
import { koConfigIn } from "../inference/ko-config.ts";
import type { KeySubject, Recipe } from "./subject.ts";

const USUAL_BASE = "cgr.dev/chainguard/static:latest";

/** The variables that change what Go compiles, or what ko makes of it. */
const SHAPING =
  /^(GO(FLAGS|EXPERIMENT|TOOLCHAIN|FIPS140|111MODULE|386|AMD64|ARM|ARM64|MIPS|MIPS64|PPC64|RISCV64)|CGO_\w+|CC|CXX|SOURCE_DATE_EPOCH|KO_(?!DOCKER_REPO$)\w+)$/;

/** ko takes its keys in any case. */
async function readSettings(name: string, text: string): Promise<Map<string, unknown>> {
  if (name.endsWith(".toml")) throw new Unresolved(`${name} is not read; write it as YAML`);
  try {
    const { value } = text.trim() ? await parseDataFile(newTextFile(name, text)) : { value: {} };
    return new Map(Object.entries(isRecord(value) ? value : {}).map(([key, each]) => [key.toLowerCase(), each]));
  } catch (error) {
    throw error instanceof Failure ? new Unresolved(`${name} cannot be read`) : error;
  }
}

/** Its version, and what `go env -w` has stored. Outside a module, so that it downloads no other toolchain. */
async function localGo(): Promise<string> {
  if (!Bun.which("go")) return "";
  const { run } = await import("../../core/system/process.ts");
  const names = ["GOVERSION", "GOFLAGS", "GOEXPERIMENT", "GOAMD64", "GOARM64", "GOFIPS140"];
  return (await run(["go", "env", ...names], { cwd: tmpdir(), quiet: true })).stdout;
}

/** Throws Unresolved. */
export async function addKo(recipe: Recipe, checkout: Checkout, subject: KeySubject, withLocalTools: boolean) {
  const { name, text } = koConfigIn(checkout, repositoryPath(subject.source.koFolder));
  const env: Record<string, string | undefined> = {
    ...process.env,
    ...Object.fromEntries(subject.hashed.env.map(splitPair)),
  };
  const settings = await readSettings(name, text);
  if (env.KO_CONFIG_PATH) throw new Unresolved("KO_CONFIG_PATH names another config");
  if (/-(modfile|overlay)\b/.test(env.GOFLAGS ?? "") || (env.GOWORK && env.GOWORK !== "off"))
    throw new Unresolved("its environment changes how modules are found");
  if (/\{\{[^}]*\.(Git|Date|Timestamp)\b/.test(text))
    throw new Unresolved(`${name} puts the commit or the time into the program`);
  if (settings.has("baseimageoverrides")) throw new Unresolved(`${name} has baseImageOverrides`);

  const templated = text.match(/(?<=\.Env\.|\.Env\s+\\?")\w+/g) ?? [];
  const shaping = Object.keys(env).filter((variable) => SHAPING.test(variable) && env[variable]);
  for (const variable of [...shaping, ...templated]) recipe.parts.set(`the variable ${variable}`, `${env[variable]}`);
  if (env.GOWORK) recipe.parts.set("the variable GOWORK", env.GOWORK);
  if (withLocalTools) recipe.parts.set("Go's version and settings", await checkout.remember("go env", localGo));
  // An image of this repository takes the place of ko's base.
  if (!subject.dependsOn.length)
    recipe.outsideBases.add(`${env.KO_DEFAULTBASEIMAGE || settings.get("defaultbaseimage") || USUAL_BASE}`);
}
