import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { Git } from "../../hosts/git/git.ts";
import { takenBy } from "../../hosts/git/taken.ts";
import type { Action } from "../../projects/toolchains/toolchain.ts";
import { detectPackageManager, type PackageManager } from "../../projects/workspaces/package-manager.ts";
import { dependenciesOf, type Manifest, type Package, readPackages } from "../../projects/workspaces/packages.ts";
import { checkDistTags, distTagFor } from "./dist-tags.ts";
import { callsPublish, whilePrepared } from "./npm-manifests.ts";
import { forManagers, Registries } from "./npm-registry.ts";
import { npmForTrustedPublishing } from "./npm-trusted.ts";
import type { Publication, PublishOptions } from "./publication.ts";

/** Only a package's own manager turns workspace: and catalog: into versions. */
function publishCommand(manager: PackageManager, member: Package, hasToken: boolean): Action {
  const { folder, manifest } = member;
  if (manager.name === "pnpm")
    return { command: [...manager.command, "--filter", `${manifest.name}`, "publish", "--no-git-checks"] };
  const hasOwnRanges = Object.values(dependenciesOf(member)).some((range) => /^(workspace|catalog):/.test(range));
  // Trusted publishing is npm's; Bun lacks it, and so does Yarn before 4.10.
  const needsNpm = !hasToken && process.env.ACTIONS_ID_TOKEN_REQUEST_TOKEN && !hasOwnRanges;
  if (manager.isBerry && !needsNpm) return { command: [...manager.command, "npm", "publish"], cwd: folder };
  if (manager.name === "bun" && !needsNpm) return { command: [...manager.command, "publish"], cwd: folder };
  return { command: ["npm", "publish", ...(folder === "." ? [] : ["--workspace", `${manifest.name}`])] };
}

/** Those that the registry does not have yet. Fails where it has the version from another commit. */
async function unpublished(registries: Registries, members: Package[], commit: string | undefined): Promise<Package[]> {
  const found = await Promise.all(members.map(({ manifest }) => registries.published(manifest)));
  for (const [at, { manifest }] of members.entries()) {
    const [published, name] = [found[at], `${manifest.name}@${manifest.version}`];
    if (published && !(published.gitHead && commit))
      log.warning(`${name} is published, and nothing tells from which commit.`);
    else if (published?.gitHead && published.gitHead !== commit)
      throw takenBy(name, `${manifest.version}`, published.gitHead);
  }
  return members.filter((_, at) => !found[at]);
}

export async function publication({
  version,
  latest,
  candidateDistTag,
  ...signIn
}: PublishOptions): Promise<Publication | string> {
  const packages = await readPackages();
  const root: Manifest = packages.find(({ folder }) => folder === ".")?.manifest ?? {};
  const manager = detectPackageManager(root);
  const first = (...names: string[]) => names.filter((name) => root.scripts?.[name]).slice(0, 1);
  const script = (name: string, ...args: string[]): Action => ({
    command: [...manager.command, "run", name, ...(args.length && manager.name === "npm" ? ["--"] : []), ...args],
  });
  const [own] = first("publish:npm", "publish");
  const members = packages.filter(({ manifest }) => !manifest.private && manifest.name);
  if (!members.length && !own) return "every package is private";
  const unstamped = own ? undefined : members.find(({ manifest }) => manifest.version !== version);
  if (unstamped)
    throw new UsageError(`Its version is not ${version}. Run \`slipway release-train stamp\` first.`, {
      file: `${unstamped.folder}/package.json`,
    });

  const stamped = members.map((member) => ({ ...member, manifest: { ...member.manifest, version } }));
  const registries = await Registries.open(manager, [root, ...members.map(({ manifest }) => manifest)], signIn);
  const commit = await new Git(process.cwd()).ask(["rev-parse", "HEAD"]);
  const due = await unpublished(registries, stamped, commit);
  if (members.length && !due.length) return `${version} is published already`;

  const build = first("build:publishable", "build").map((name) => script(name));
  function publishing(tag: string, npm: Action["env"] = {}): Action[] {
    const envFor = (manifest: Manifest) => ({ ...registries.environment(manifest), ...forManagers({ tag }), ...npm });
    if (!own) {
      return due.map((member) => {
        const action = publishCommand(manager, member, Boolean(signIn.npmToken));
        return { ...action, command: [...action.command, "--tag", tag], env: envFor(member.manifest) };
      });
    }
    const env = envFor(due[0]?.manifest ?? root);
    if (own === "publish:npm" && !root.scripts?.publish)
      return [{ ...script(own, ...(callsPublish(root.scripts?.[own] ?? "") ? [] : ["--tag", tag])), env }];
    // `publish` is also a lifecycle script, so a publish command would start it a second time.
    const hooks = ["prepublishOnly", "prepack"].flatMap((name) => first(name)).map((name) => script(name));
    return [...hooks, { ...script(own), env: { ...env, ...forManagers({ ignore_scripts: "true" }) } }];
  }

  return {
    actions: [...build, ...publishing(distTagFor(version, latest, [], candidateDistTag))],
    async carryOut(perform) {
      // A build may copy the manifests, and may take long enough for another release to overtake this one.
      await whilePrepared(packages, { registries, commit }, async () => {
        for (const action of build) await perform(action);
      });
      const before = await Promise.all(due.map(({ manifest }) => registries.distTags(manifest)));
      const tag = distTagFor(version, latest, before, candidateDistTag);
      const npm = await npmForTrustedPublishing(Boolean(signIn.npmToken));
      await whilePrepared(packages, { registries, commit, tag: own && tag }, async () => {
        for (const action of publishing(tag, npm)) await perform(action);
      });
      for (const [at, { manifest }] of due.entries())
        await checkDistTags(registries, manifest, tag, before[at] ?? new Map());
    },
  };
}
