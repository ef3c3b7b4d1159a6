import intersects from "semver/ranges/intersects";
import minVersion from "semver/ranges/min-version";
import validRange from "semver/ranges/valid";
import { recordAt, textAt } from "../../../core/files/data.ts";
import type { Versions } from "../toolchain.ts";
import { inToolManagers, onlyLineOf, type Pin, pinAbove, pinIn } from "./pins.ts";

export const DEFAULT_NODE = 24;

const PLACES = [onlyLineOf(".nvmrc"), onlyLineOf(".node-version"), ...inToolManagers("nodejs", "node")];

/** As setup-node spells it. */
export function spellNode(typed: string): string {
  if (typed === "stable") return "latest";
  if (/^lts([-/]latest)?$/.test(typed)) return "lts/*";
  return typed.replace(/^lts-/, "lts/");
}

/** A range says where the package runs, and its tools often need more. So: the default, or the nearest long-term line. */
function versionWithin(typed: string): string | undefined {
  const range = validRange(typed);
  if (!range) return undefined;
  const lines = Array.from({ length: DEFAULT_NODE / 2 }, (_, at) => DEFAULT_NODE - 2 * at);
  const major = lines.find((line) => intersects(range, `${line}.x`)) ?? minVersion(range)?.major ?? DEFAULT_NODE;
  const [, narrower] = /^[~=v]*(\d+\.\d+(\.\d+)?)$/.exec(typed.trim().replace(/^(~\d+\.\d+).*|\.x$/, "$1")) ?? [];
  return narrower ?? `${major}`;
}

function pinInManifest(manifest: unknown): Pin | undefined {
  const runtime = [recordAt(manifest, "devEngines").runtime].flat().find((each) => textAt(each, "name") === "node");
  const range = textAt(runtime, "version");
  const typed = textAt(recordAt(manifest, "volta"), "node") ?? (range && versionWithin(range));
  return typed ? { typed, file: "package.json" } : undefined;
}

export function nodeVersions(manifest: unknown): Versions {
  const pin = pinIn(PLACES) ?? pinInManifest(manifest) ?? pinAbove(PLACES);
  if (pin) return { versions: [spellNode(pin.typed)], source: pin.file };
  const range = textAt(recordAt(manifest, "engines"), "node");
  const version = range && versionWithin(range);
  return version
    ? { versions: [version], source: "package.json" }
    : { versions: [`${DEFAULT_NODE}`], source: "default" };
}
