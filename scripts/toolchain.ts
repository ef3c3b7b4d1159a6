import { existsSync } from "node:fs";
import { defineScript } from "./lib/core/script/script.ts";
import { language, pythonVersions, versionList } from "./lib/projects/toolchains/inputs.ts";

export default await defineScript(import.meta, {
  description: "Tell the project's language, package manager and versions.",
  inputs: {
    language,
    versions: versionList("The language's versions, in place of those that the project states."),
    ...pythonVersions,
  },
  outputs: {
    language: "php, java, python, node or docker.",
    "package-manager": "composer, gradle, make, npm, pnpm, yarn or bun.",
    versions: "A list of the versions to test with.",
    "version-source": "The file that they come from, or input, or default.",
    "has-dockerfile": "Whether there is a Dockerfile at the root.",
  },
  async run(options) {
    const project = await (await import("./lib/projects/toolchains/table.ts")).openProject(options.language);
    const given =
      project.language === "python" && options.codeChecksPythonVersions.length
        ? options.codeChecksPythonVersions
        : options.versions;
    const { versions, source } = given.length ? { versions: given, source: "input" } : await project.versions();
    return {
      outputs: {
        language: project.language,
        "package-manager": project.packageManager,
        versions,
        "version-source": source,
        "has-dockerfile": existsSync("Dockerfile"),
      },
      report: `${project.language} with ${project.packageManager}: ${versions.join(", ")} (from ${source})`,
    };
  },
});
