import { dryRun, flag, secretPairs, text } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";
import { language } from "./lib/projects/toolchains/inputs.ts";
import { npmInputs } from "./lib/releases/packages/inputs.ts";

export default await defineScript(import.meta, {
  description: "Build and publish the project's package, once its version is stamped.",
  inputs: {
    version: text("The stamped version.", { required: true, placeholder: "VERSION" }),
    latest: flag("It is the highest stable version. A candidate or a development build never becomes latest."),
    language,
    ...npmInputs,
    "candidate-dist-tag": text("npm's dist-tag for a release candidate, in which {line} stands for X.Y.", {
      default: "next",
      placeholder: "TAG",
    }),
    "pypi-token": text("Reaches `make publish` as PYPI_TOKEN, or else uv, Poetry or twine. Pass it by its variable."),
    "build-only": flag("Build a Python package into dist, for another job to upload."),
    "publish-crates": flag("Publish a Cargo project's crates, each after those that it needs."),
    "cargo-token": text("Their registry's token; without it, Cargo's own sign-in. Pass it by its variable."),
    "publish-command": text("Builds and publishes, in place of the language's usual way. It sees VERSION.", {
      placeholder: "COMMAND",
    }),
    env: secretPairs("More variables for building and publishing."),
    "dry-run": dryRun,
  },
  outputs: { published: "Whether this run published." },
  run: async (options) => (await import("./lib/releases/packages/publish.ts")).publishPackage(options),
});
