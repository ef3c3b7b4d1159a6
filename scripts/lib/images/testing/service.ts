import { statSync } from "node:fs";
import { posix } from "node:path";
import parseVersion from "semver/functions/parse";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { didYouMean, listSome } from "../../core/messages/words.ts";
import { readEvent } from "../../core/script/event.ts";
import { type Package, readPackages } from "../../projects/workspaces/packages.ts";

export interface Service extends Package {
  name: string;
  version: string;
  tag: string;
  /** Absent for a library. */
  dockerfile?: string;
  workspace: Package[];
}

/** The workspace package that a Changesets tag releases. */
export async function resolveService(given: string | undefined): Promise<Service> {
  const tag = (given ?? readEvent().tag)?.replace(/^refs\/tags\//, "");
  if (!tag) throw new UsageError("This run is not for a tag. Pass one, as in --tag api@1.2.3.");
  const workspace = await readPackages();
  if (!workspace.length) throw new UsageError("There is no package.json here. Run this at the repository's root.");
  // Changesets tags a repository's only package v1.2.3.
  const only = workspace.length === 1 && /^v\d/.test(tag) ? `${workspace[0]?.manifest.name}@${tag.slice(1)}` : tag;
  const [, name, version] = /^(.+)@v?(\d\S*)$/.exec(only) ?? [];
  if (!name || !version || !parseVersion(version))
    throw new UsageError(`The tag ${JSON.stringify(tag)} is not <package>@<semver>, as in @acme/api@1.2.3.`);

  const [found, twin] = workspace.filter(({ manifest }) => manifest.name === name);
  const names = workspace.flatMap(({ manifest }) => manifest.name ?? []);
  if (!found)
    throw new UsageError(
      `The tag ${tag} names no package.${didYouMean(name, names)} The workspace has: ${listSome(names, 100)}.`,
    );
  if (twin) throw new UsageError(`Both ${found.folder} and ${twin.folder} are named ${name}. Rename one.`);
  if (found.manifest.version && found.manifest.version !== version) {
    log.warning(`The tag says ${version}, but this checkout has ${found.manifest.version}.`, {
      file: posix.join(found.folder, "package.json"),
    });
  }
  const dockerfile = posix.join(found.folder, "Dockerfile");
  return {
    ...found,
    name,
    version,
    tag,
    workspace,
    dockerfile: statSync(dockerfile, { throwIfNoEntry: false })?.isFile() ? dockerfile : undefined,
  };
}
