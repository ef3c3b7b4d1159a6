import { run } from "../../core/system/process.ts";
import { npmSignIn } from "../workspaces/npm-auth.ts";
import { detectPackageManager } from "../workspaces/package-manager.ts";
import { readPackages } from "../workspaces/packages.ts";
import type { Absent, Action, PublishOptions, Toolchain } from "./toolchain.ts";
import { ONLY_LINE, toolVersion, versionFrom } from "./version-files.ts";

export const node: Toolchain = {
  markers: ["package.json"],
  async open() {
    const packages = await readPackages();
    const root = packages.find(({ folder }) => folder === ".")?.manifest;
    const manager = detectPackageManager(root);
    const scripts = root?.scripts ?? {};
    const first = (...names: string[]) =>
      names
        .filter((name) => scripts[name])
        .slice(0, 1)
        .map((name): Action => ({ command: [...manager.command, "run", name] }));
    const script = (name: string, ...preferred: string[]): Action | Absent =>
      first(...preferred, name)[0] ?? { missing: `package.json has no script ${name}`, required: name === "lint" };

    async function publishing({ version, distTag, registryUrl, npmToken }: PublishOptions): Promise<Action[] | string> {
      const names = packages.flatMap(({ manifest }) => (!manifest.private && manifest.name) || []);
      if (!names.length && !scripts.publish) return "every package is private";
      const env = { ...(await npmSignIn(registryUrl, npmToken)), npm_config_tag: distTag };
      const due: string[] = [];
      for (const name of names) {
        if ((await run(["npm", "view", `${name}@${version}`, "version"], { env, quiet: true })).stdout !== version)
          due.push(name);
      }
      if (names.length && !due.length) return `${version} is published already`;
      const build = first("build:publishable", "build");
      // `publish` is also a lifecycle script, so `npm publish` inside it would start it a second time.
      const own = first("publish").map(({ command }) => ({
        command,
        env: { ...env, npm_config_ignore_scripts: "true" },
      }));
      if (own.length) return [...build, ...first("prepublishOnly"), ...first("prepack"), ...own];
      // pnpm has to publish its own packages, to turn workspace: ranges into versions.
      const one = (name: string) =>
        manager.name === "pnpm"
          ? [...manager.command, "--filter", name, "publish", "--no-git-checks"]
          : ["npm", "publish", ...(name === root?.name ? [] : ["--workspace", name])];
      return [...build, ...due.map((name) => ({ command: [...one(name), "--tag", distTag], env }))];
    }

    return {
      packageManager: manager.name,
      versions: async () =>
        versionFrom(
          [
            [".nvmrc", ONLY_LINE],
            [".node-version", ONLY_LINE],
            toolVersion("nodejs"),
            ["package.json", /"engines"\s*:\s*\{[^}]*?"node"\s*:\s*"[\^~>= v]*(\d+)/],
          ],
          "24",
        ),
      install: manager.install,
      checks: async () => ({
        // Where both exist, `format` is the one that rewrites files and always passes.
        format: script("format", "format:check"),
        lint: script("lint"),
        typecheck: script("typecheck"),
        test: script("test"),
        build: script("build"),
      }),
      publishing,
    };
  },
};
