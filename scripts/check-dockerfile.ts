import { defineScript } from "./lib/core/script/script.ts";
import { packageTag } from "./lib/images/docker/inputs.ts";

export default await defineScript(import.meta, {
  description: "Tell whether the workspace package that a tag releases has a Dockerfile.",
  checkout: "tag",
  inputs: { tag: packageTag },
  outputs: {
    has_dockerfile: "Whether the package's folder has a Dockerfile.",
    service: "The package's name.",
    package_dir: "Its folder, from the repository's root.",
  },
  async run({ tag }) {
    const { name, folder, dockerfile } = await (await import("./lib/images/testing/service.ts")).resolveService(tag);
    return {
      outputs: { has_dockerfile: dockerfile !== undefined, service: name, package_dir: folder },
      report: `${name} in ${folder} has ${dockerfile ? "a" : "no"} Dockerfile.`,
    };
  },
});
