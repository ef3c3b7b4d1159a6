import { log } from "./lib/core/messages/log.ts";
import { dryRun, flag, secretPairs, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";
import { language } from "./lib/projects/toolchains/inputs.ts";
import { npmInputs } from "./lib/projects/workspaces/npm-auth.ts";
import { isStable } from "./lib/releases/versions/version.ts";

function distTagOf(version: string, latest: boolean): string {
  if (!isStable(version)) return version.includes("-dev") ? "development" : "next";
  return latest ? "latest" : `release-${version.split(".").slice(0, 2).join(".")}`;
}

export default await defineScript(import.meta, {
  description: "Build and publish the project's package, once its version is stamped.",
  inputs: {
    version: text("The stamped version.", { required: true, placeholder: "VERSION" }),
    latest: flag("It is the highest stable version. A candidate or a development build never becomes latest."),
    language,
    ...npmInputs,
    "pypi-token": text("Reaches `make publish` as PYPI_TOKEN. Pass it by its variable."),
    env: secretPairs("More variables for building and publishing."),
    "dry-run": dryRun,
  },
  outputs: { published: "Whether this run published." },
  async run({ language, latest, env, dryRun, ...options }) {
    const [{ openProject }, { mustRun }] = await Promise.all([
      import("./lib/projects/toolchains/table.ts"),
      import("./lib/core/system/process.ts"),
    ]);
    const project = await openProject(language);
    const steps =
      (await project.publishing?.({ ...options, distTag: distTagOf(options.version, latest) })) ??
      `a ${project.language} project is released by its tag`;
    if (typeof steps === "string") return { outputs: { published: false }, report: `Nothing to publish: ${steps}.` };
    const all = [...(project.install ? [{ command: project.install, env: {} }] : []), ...steps];
    if (dryRun)
      return {
        outputs: { published: false },
        report: all.map(({ command }) => `Would run: ${command.join(" ")}`).join("\n"),
      };
    for (const step of all)
      await log.group(step.command.join(" "), () => mustRun(step.command, { env: { ...env, ...step.env } }));
    return { outputs: { published: true }, report: `Published ${options.version}.` };
  },
});
