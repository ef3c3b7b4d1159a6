import { existsSync } from "node:fs";
import { defineScript } from "./lib/core/script/script.ts";
import { cacheOf, enterFolder, openProject } from "./lib/projects/toolchains/detect.ts";
import { language, pythonVersions, versionList, workingDirectory } from "./lib/projects/toolchains/inputs.ts";
import { LANGUAGES } from "./lib/projects/toolchains/table.ts";
import { USUAL_DISTRIBUTION } from "./lib/projects/toolchains/versions/java-names.ts";

export default await defineScript(import.meta, {
  description: "Tell the project's language, package manager and versions.",
  inputs: {
    ...workingDirectory,
    language,
    versions: versionList("The language's versions, in place of those that the project states."),
    ...pythonVersions,
  },
  outputs: {
    language: `One of ${LANGUAGES.join(", ")}.`,
    "package-manager": "The tool that runs its checks, such as pnpm, uv, maven or make.",
    versions: "A list of the versions to test with.",
    "version-source": "The file that they come from, or input, or default.",
    "java-distribution": "For Java, the JDK's vendor, as setup-java names it.",
    "has-dockerfile": "Whether there is a Dockerfile at the root.",
    "cache-paths": "Where its tools keep downloads, one a line.",
    "cache-key": "Changes with its dependencies.",
  },
  async run(options) {
    enterFolder(options.workingDirectory);
    const project = await openProject(options.language);
    const cache = cacheOf(project.language);
    const given =
      project.language === "python" && options.codeChecksPythonVersions.length
        ? options.codeChecksPythonVersions
        : options.versions;
    const spelled = { versions: given, ...project.spell?.(given), source: "input" };
    const { versions, source, distribution = USUAL_DISTRIBUTION } = given.length ? spelled : await project.versions();
    return {
      outputs: {
        language: project.language,
        "package-manager": project.packageManager,
        versions,
        "version-source": source,
        "java-distribution": project.language === "java" ? distribution : "",
        "has-dockerfile": existsSync("Dockerfile"),
        "cache-paths": cache.folders.join("\n"),
        "cache-key": cache.key,
      },
      report: `${project.language} with ${project.packageManager}: ${versions.join(", ")} (from ${source})`,
    };
  },
});
