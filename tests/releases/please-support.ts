import { Project, pushTo } from "../support/project.ts";
import { slipway } from "../support/run.ts";

export const CONFIG = "release-please-config.json";
export const MANIFEST = ".release-please-manifest.json";
export const BRANCH = "release-please--branches--main";
export const RELEASED = "# Changelog\n\n## 1.2.3 (2026-01-02)\n\n\n### Features\n\n* old\n";

/** A repository that Release Please has been releasing, each package at 1.2.3 unless `versions` says otherwise. */
export class Released extends Project {
  constructor(config, files = {}, { tags = ["v1.2.3"], versions } = {}) {
    const packages = config.packages ?? { ".": {} };
    const paths = Object.keys(packages);
    super({
      [CONFIG]: { "release-type": "simple", ...config, packages },
      [MANIFEST]: versions ?? Object.fromEntries(paths.map((path) => [path, "1.2.3"])),
      ...Object.fromEntries(paths.map((path) => [`${path}/CHANGELOG.md`, RELEASED])),
      ...files,
    });
    for (const tag of tags) this.remote.git("tag", tag, "main");
  }

  push(message, path = "code") {
    const clone = this.remote.checkout("main");
    const commit = clone.commit({ [path]: message }, message);
    clone.git("push", "-q", "origin", "HEAD:main");
    return commit;
  }

  pushFiles(files) {
    return pushTo(this, "main", files);
  }

  run(verb, ...flags) {
    return slipway(this.remote.checkout("main"), ["component-release", verb, ...flags], {
      env: this.env,
      event: { name: "push" },
    });
  }

  async planned(...flags) {
    const { outputs, stderr } = await this.run("plan", ...flags);
    if (!outputs.releases) throw new Error(stderr);
    return JSON.parse(outputs.releases).map(({ tag }) => tag);
  }

  /** The files that the last release pull request changes, with their new texts. */
  async proposed(...flags) {
    const { code, stderr } = await this.run("prepare", ...flags);
    if (code) throw new Error(stderr);
    const { branch } = this.pulls.at(-1);
    const paths = this.remote.git("diff", "--name-only", "main", branch).split("\n");
    return Object.fromEntries(paths.map((path) => [path, this.remote.show(branch, path)]));
  }
}
