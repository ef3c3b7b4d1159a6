import { run } from "../../core/system/process.ts";
import type { Absent, Action, Toolchain } from "./toolchain.ts";
import { ONLY_LINE, toolVersion, versionFrom } from "./version-files.ts";

/** Asks make itself, so that included files count. */
async function makeTargets(): Promise<(name: string, required?: boolean) => Action | Absent> {
  const { stdout } = await run(["make", "-pRrq", ":"], { quiet: true, env: { LC_ALL: "C" } });
  // A name that only .PHONY lists is in the database too, but with neither recipe nor prerequisites.
  const rules = stdout
    .split(/\n\n+/)
    .filter((rule) => !rule.includes("# Not a target") && /^\t|^[\w-]+::? +[^\s=]/m.test(rule));
  const targets = new Set(rules.map((rule) => /^([\w-]+):/m.exec(rule)?.[1]));
  return (name, required) =>
    targets.has(name) ? { command: ["make", name] } : { missing: `the Makefile has no target ${name}`, required };
}

export const python: Toolchain = {
  markers: ["pyproject.toml", "setup.py", "requirements.txt"],
  open: async () => ({
    packageManager: "make",
    versions: async () =>
      versionFrom(
        [
          [".python-version", ONLY_LINE],
          toolVersion("python"),
          ["pyproject.toml", /^(?:requires-)?python\s*=\s*["'][\^~>=\s]*(3\.\d+)/m],
        ],
        "3.13",
      ),
    async checks({ version }) {
      const target = await makeTargets();
      const test = target("test", true);
      if ("command" in test && version) test.command.push(`PYTHON=${version}`);
      return {
        format: target("format"),
        lint: target("lint", true),
        typecheck: target("typecheck"),
        test,
        build: target("build"),
      };
    },
    async publishing({ pypiToken }) {
      const target = await makeTargets();
      const [build, publish] = [target("build"), target("publish")];
      if ("missing" in publish) return publish.missing;
      const env = {
        PYPI_TOKEN: pypiToken ?? process.env.PYPI_TOKEN,
        ACTIONS_ID_TOKEN_REQUEST_TOKEN: process.env.ACTIONS_ID_TOKEN_REQUEST_TOKEN,
      };
      return [...("command" in build ? [build] : []), { ...publish, env }];
    },
  }),
};

export const docker: Toolchain = {
  markers: ["Dockerfile"],
  open: async () => ({
    packageManager: "make",
    // One entry all the same, since GitHub refuses an empty matrix.
    versions: async () => ({ versions: ["default"], source: "default" }),
    checks: async () => ({ lint: (await makeTargets())("lint", true) }),
  }),
};
