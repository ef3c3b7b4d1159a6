import { posix } from "node:path";
import { readTextFile, type TextFile, writeTextFile } from "../../core/files/text-file.ts";
import { onExit } from "../../core/system/cleanup.ts";
import type { Manifest, Package } from "../../projects/workspaces/packages.ts";
import { NPMJS, type Registries, scopeOf } from "./npm-registry.ts";

interface Preparation {
  registries: Registries;
  /** Recorded as gitHead, which only npm would do by itself. */
  commit?: string;
  /** The dist-tag for the publish commands in the packages' own scripts. */
  tag?: string;
}

const PUBLISH_COMMAND = /\b(npm|pnpm|yarn|bun|changeset|lerna)((?: [^\s&|;]+)*?) publish(?=[ &|;)]|$)([^&|;]*)/g;

export const callsPublish = (script: string): boolean =>
  withTag(script, "tag") !== script || /--(dist-)?tag\b/.test(script);

/** Only a flag reaches every manager. */
function withTag(script: string, tag: string): string {
  return script.replace(PUBLISH_COMMAND, (command, tool, before, after) => {
    if (/ run$/.test(before) || /--(dist-)?tag\b/.test(command)) return command;
    // Yarn 1 would start the script named publish again, without end.
    const once = tool === "yarn" && !before.endsWith(" npm") ? " --ignore-scripts" : "";
    // The stamp is not committed.
    const unclean = tool === "pnpm" && !command.includes("git-checks") ? " --no-git-checks" : "";
    return `${tool}${before} publish --${tool === "lerna" ? "dist-tag" : "tag"} ${tag}${once}${unclean}${after}`;
  });
}

function prepared(manifest: Manifest, { registries, commit, tag }: Preparation): Manifest {
  const scripts = Object.entries(manifest.scripts ?? {}).map(([name, text]) => [name, tag ? withTag(text, tag) : text]);
  const own = scripts.length ? { ...manifest, scripts: Object.fromEntries(scripts) } : manifest;
  if (manifest.private) return own;
  // For pnpm and Yarn, publishConfig wins over every flag and variable.
  const registry = registries.of(manifest);
  const keys = Object.keys(manifest.publishConfig ?? {}).filter((key) => key.endsWith("registry"));
  const pins = [...keys, ...(registry === NPMJS ? [] : ["registry"])].map((key) => [key, registry]);
  const publishConfig = pins.length
    ? { ...manifest.publishConfig, ...Object.fromEntries(pins) }
    : manifest.publishConfig;
  return { ...own, publishConfig, gitHead: commit };
}

/** A scope's registry in the project's .npmrc wins over publishConfig in turn. */
function withScopes(npmrc: string, packages: Package[], registries: Registries): string {
  return npmrc.replace(/(?<=^\s*(@[^:\s]+):registry\s*=\s*)\S+/gm, (registry, scope) => {
    const member = packages.find(({ manifest }) => !manifest.private && scopeOf(manifest.name) === scope);
    return member ? registries.of(member.manifest) : registry;
  });
}

/** For as long as the work takes, the manifests say where they go and which commit they come from. */
export async function whilePrepared(
  packages: Package[],
  preparation: Preparation,
  work: () => Promise<unknown>,
  root = ".",
) {
  const originals: TextFile[] = [];
  const restore = onExit(() => {
    for (const file of originals) writeTextFile(file);
  });
  function change(path: string, edit: (text: string) => string): void {
    const file = readTextFile(posix.join(root, path));
    if (!file || edit(file.text) === file.text) return;
    originals.push(file);
    writeTextFile({ ...file, text: edit(file.text) });
  }
  try {
    for (const { folder, manifest } of packages) {
      const indent = (text: string) => /^[ \t]+/m.exec(text)?.[0] ?? "  ";
      change(
        `${folder}/package.json`,
        (text) => `${JSON.stringify(prepared(manifest, preparation), null, indent(text))}\n`,
      );
    }
    change(".npmrc", (text) => withScopes(text, packages, preparation.registries));
    await work();
  } finally {
    restore();
  }
}
