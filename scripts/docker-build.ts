import {
  choice,
  dryRun,
  flag,
  list,
  pairs,
  path,
  ref,
  secretPairs,
  text,
  verbatimLines,
} from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";
import { allowRollback } from "./lib/hosts/git/overtaken.ts";
import { buildValues, credentials, extraRegistries, imageInputs, MODES } from "./lib/images/docker/inputs.ts";
import { scan } from "./lib/images/testing/scan.ts";

const mode = choice("The tool that builds.", MODES, { default: "build" });
const tag = text("The branch or version that the image is for.", { placeholder: "TAG" });
const push = flag("Push. A fork's pull request never does.", { default: true });
const commit = ref("The commit to tag the image with. By default the checked-out one.", { placeholder: "SHA" });
const digest_dir = path("A folder with a file for each platform's digest.", { placeholder: "DIR" });
const base_dir = path("A folder with a file for each image that others may be built on.", { placeholder: "DIR" });
const indexOutputs = {
  digest: "The index's digest.",
  image_ref: "The image's name with that digest.",
  tags: "A list of the tags that were set.",
};

export default await defineVerbs(import.meta, {
  description: "Build an image for each platform, and merge the results into one index.",
  token: "Tells whether the branch has moved on, before a tag does.",
  commands: {
    prepare: command({
      description: "Check the settings, and list the platforms with their runners.",
      inputs: {
        mode,
        ...imageInputs,
        tag,
        push,
        skip_arm64: flag("Build for amd64 alone."),
        runner_amd64: text("The runner for amd64.", { default: "ubuntu-24.04" }),
        runner_arm64: text("The runner for arm64.", { default: "ubuntu-24.04-arm" }),
        scan,
        credentials,
      },
      outputs: {
        image: "The image's whole name, in lower case.",
        platforms_json: "A list of {platform, arch, runner}.",
        push: "Whether this run pushes.",
        artifact: "A name for this image's artifacts.",
        severities: "What scan stands for, as Trivy takes it.",
      },
      run: async (options) => (await import("./lib/images/building/prepare.ts")).prepare(options),
    }),
    build: command({
      description: "Build for one platform, and push by digest or else load into Docker.",
      inputs: {
        mode,
        ...imageInputs,
        tag,
        platform: text("Such as linux/arm64. By default this machine's."),
        context: path("The build context; for bake, the folder to run in.", { default: ".", placeholder: "DIR" }),
        dockerfile: path("The Dockerfile, relative to the context.", { default: "Dockerfile" }),
        target: text("The Dockerfile's stage, or the bake target."),
        ...buildValues,
        dotenv: secretPairs("Written to .env in the context for the build."),
        build_contexts: pairs("Named contexts: a folder, or docker-image://<image>."),
        env: verbatimLines("The build tool's environment."),
        bake_file: path("The bake definition. By default bake finds it."),
        set: verbatimLines("Bake overrides."),
        ko_working_directory: path("The folder in which ko runs.", { default: ".", placeholder: "DIR" }),
        ko_importpath: text("The Go package that ko builds.", { default: "." }),
        sbom: flag("Attach a software bill of materials."),
        cache: flag("Keep the build cache in the registry, under the tag buildcache-<arch>.", { default: true }),
        source_repo: text("The repository for the source label. By default the runner's.", {
          placeholder: "OWNER/NAME",
        }),
        commit,
        push,
        digest_dir,
        base_dir,
        built_bases: list("Images in that folder to build on, in place of the ones that the Dockerfile names.", {
          placeholder: "NAME",
        }),
        archive: path("Without a push, also save the image to this file."),
        dry_run: dryRun,
      },
      outputs: {
        digest: "The platform image's digest, when pushed.",
        image_ref: "The name by which the image can be run.",
      },
      run: async (options) => (await import("./lib/images/building/one-platform.ts")).buildOnePlatform(options),
    }),
    merge: command({
      description: "Make the index of the platform images, tagged with the commit and the tag.",
      inputs: {
        ...imageInputs,
        digests: list("The platform images' digests.", { placeholder: "DIGEST" }),
        digest_dir,
        tag,
        commit,
        is_release: flag("The tag is a released version: it never moves, and another commit's is refused."),
        extra_registries: extraRegistries,
        allow_rollback: allowRollback,
        dry_run: dryRun,
      },
      outputs: indexOutputs,
      run: async (options) => (await import("./lib/images/publishing/merge.ts")).merge(options),
    }),
    tag: command({
      description: "Give more tags to an index that is in the registry.",
      inputs: {
        ...imageInputs,
        digest: text("The index's digest.", { required: true, placeholder: "DIGEST" }),
        tag: list("The tags.", { required: true, placeholder: "TAG" }),
        base_dir,
        extra_registries: extraRegistries,
        allow_rollback: allowRollback,
        dry_run: dryRun,
      },
      outputs: indexOutputs,
      run: async (options) => (await import("./lib/images/publishing/merge.ts")).tag(options),
    }),
  },
});
