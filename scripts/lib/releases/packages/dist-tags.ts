import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import type { Manifest } from "../../projects/workspaces/packages.ts";
import { compareVersions, isStable } from "../versions/version.ts";
import type { Registries } from "./npm-registry.ts";

type DistTags = Map<string, string>;

/** A registry makes a package's very first version its latest, whatever that is. Any stable one may take it from there. */
const isAhead = (tag: string, holder: string | undefined, version: string) =>
  holder !== undefined && compareVersions(holder, version) > 0 && (tag !== "latest" || isStable(holder));

/** The first tag that suits the version, and that goes forward for each of the packages. */
export function distTagFor(version: string, latest: boolean, present: DistTags[], candidate = "next"): string {
  const line = version.split(".", 2).join(".");
  const channel = version.includes("-dev") ? "development" : candidate.replaceAll("{line}", line);
  const suiting = isStable(version)
    ? [...(latest ? ["latest"] : []), `release-${line}`]
    : [channel, `${channel}-${line}`];
  const tag = suiting.find((each) => !present.some((tags) => isAhead(each, tags.get(each), version))) ?? "superseded";
  if (tag !== suiting[0])
    log.notice(`The dist-tag ${suiting[0]} has a higher version by now, so ${version} gets ${tag}.`);
  return tag;
}

/** A project's own script may have ignored the tag. Puts right what it can, and fails on the rest. */
export async function checkDistTags(registries: Registries, manifest: Manifest, wanted: string, before: DistTags) {
  const { name, version = "" } = manifest;
  const after = await registries.distTags(manifest);
  const taken = [...after].flatMap(([tag, holder]) => (holder === version ? tag : []));
  // A registry's cache may not show a new version for minutes.
  if (!taken.length)
    return log.warning(
      `${registries.of(manifest)} does not show ${name}@${version} yet, so its dist-tag is not checked.`,
    );

  for (const tag of taken.filter((each) => each !== wanted)) {
    const holder = before.get(tag);
    if (!holder || !(isAhead(tag, holder, version) || (tag === "latest" && isStable(holder)))) continue;
    if (!(await registries.setDistTag(manifest, tag, holder)))
      throw new Failure(
        `${name}@${version} took the dist-tag ${tag}. Run \`npm dist-tag add ${name}@${holder} ${tag}\`, and let the script pass on $npm_config_tag.`,
      );
    log.warning(
      `${name}@${version} took the dist-tag ${tag}, which is back at ${holder}. Let the script pass on $npm_config_tag.`,
    );
  }
  if (!taken.includes(wanted) && !(await registries.setDistTag(manifest, wanted, version)))
    log.warning(`${name}@${version} did not get the dist-tag ${wanted}.`);
}
