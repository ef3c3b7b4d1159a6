import { posix } from "node:path";
import { argumentsOf } from "../../../projects/shell/arguments.ts";
import { isKnown } from "../../../projects/shell/unknown.ts";
import type { Needs } from "../../dockerfile/needs.ts";
import { unlessUnresolved } from "../../dockerfile/unresolved.ts";
import { binariesOf, type Crate, cratesIn } from "../../inference/cargo-workspace.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { type Command, mayBuildAnything } from "./commands.ts";

const FLAG_WITH_VALUE =
  /^(-[pFjZ]|--(package|bin|path|manifest-path|features|target|target-dir|profile|root|config|jobs|exclude))$/;

/** The binaries that any instruction takes out of Cargo's output. `undefined` where it takes them by a pattern. */
function takenBinaries({ steps }: Needs): string[] | undefined {
  const text = steps
    .map(({ instruction: { rest, body }, expand }) => unlessUnresolved(() => expand(rest)) ?? rest + body)
    .join("\n");
  const names = text.match(/(?<=\btarget\/(?:[^\s/]+\/)?(?:release|debug|\$\{?\w+\}?)\/)(?!release\/)[^\s/"']*/g) ?? [];
  return names.every((name) => /^[\w-]+$/.test(name)) ? names : undefined;
}

export function cargoPackagesOf(checkout: Checkout, context: string, commands: Command[], needs: Needs): string[] {
  const builds = commands.filter(({ words }) =>
    /^(xx-)?cargo (\+\S+ )?(auditable )?(build|zigbuild|install) /.test(`${words.join(" ")} `),
  );
  if (!builds.length || mayBuildAnything(commands)) return [];
  const crates = cratesIn(checkout, context);
  const withBinary = (name: string) => crates.find((crate) => binariesOf(checkout, crate).includes(name));
  function builtBy({ words, folder }: Command): (Crate | undefined)[] {
    const { values, has } = argumentsOf(words.slice(1), (flag) => FLAG_WITH_VALUE.test(flag));
    // A tool from a registry.
    if (words.includes("install") && !has("--path")) return [];
    const named = values("-p", "--package").map((name) => crates.find((crate) => crate.name === name));
    const binaries = values("--bin").length ? values("--bin") : takenBinaries(needs);
    const [typed = "."] = [...values("--path"), ...values("--manifest-path").map(posix.dirname)];
    const here = crates.find((crate) => posix.join(crate.folder, ".") === posix.join(context, folder, typed, "."));
    const isAlone = here && (has("--path") || crates.length === 1);
    if (named.length || (!words.every(isKnown) && !binaries?.length)) return named.length ? named : [undefined];
    return isAlone ? [here] : binaries?.length ? binaries.map(withBinary) : [undefined];
  }
  const built = builds.flatMap(builtBy);
  return built.includes(undefined) ? [] : [...new Set(built.flatMap((crate) => crate?.name ?? []))];
}
