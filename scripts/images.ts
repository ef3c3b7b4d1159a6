import type { Result } from "./lib/core/script/command.ts";
import { dryRun, flag, optionalJson, pairs, path, positive, ref, text } from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";
import { buildValues, credentials, registry } from "./lib/images/docker/inputs.ts";
import type { Planned } from "./lib/images/jobs/handover.ts";
import { workInput as work } from "./lib/images/jobs/packing.ts";
import { keyInputs, startInputs, tagInputs, variables } from "./lib/images/pipeline/inputs.ts";
import type { Options } from "./lib/images/pipeline/pipeline.ts";
import { changeInputs, config } from "./lib/images/plan/inputs.ts";

const firstJob = () => import("./lib/images/jobs/start.ts");
const steps = () => import("./lib/images/jobs/steps.ts");
const explaining = () => import("./lib/sync/explain-images.ts");

/** A pull request's summary also shows what its merge would publish. */
async function withPreview<Output extends string>(result: Result<Output>, options: Options) {
  const { GITHUB_EVENT_NAME, GITHUB_STEP_SUMMARY } = process.env;
  if (!GITHUB_EVENT_NAME?.startsWith("pull_request") || !GITHUB_STEP_SUMMARY) return result;
  return (await explaining()).withMergePreview(result, options);
}

const planning = {
  ...startInputs,
  ...changeInputs,
  tag: ref("Release every image, as v1.2.3, or one, as api/v1.2.3. By default the pushed tag.", { placeholder: "TAG" }),
};
const building = {
  build_secrets: buildValues.build_secrets,
  cache: flag("Keep the build cache in the registry.", { default: true }),
};
const platform = text("Such as linux/arm64, or several with commas between them.", { required: true });
const prepared_dir = path("Where each platform's prepared files wait for its build.", { placeholder: "DIR" });
const digest_dir = path("A folder with a file for each platform's digest.", { default: "digests", placeholder: "DIR" });
const result_dir = path("A folder with a file for each image that has passed.", {
  default: "results",
  placeholder: "DIR",
});
const images_json = "An object with each image's status, digest, reference and tags.";

export default await defineVerbs(import.meta, {
  description: "Plan, build, check, push and tag images, and never build the same inputs twice.",
  token: "Fetches the history that a shallow checkout lacks, and tells whether the branch has moved on.",
  commands: {
    build: command({
      description: "The whole pipeline, in one process. Without a registry, the images are loaded into Docker.",
      inputs: { ...planning, ...building, parallel: positive("How many images to build at once.", { default: "4" }) },
      outputs: { images_json },
      async run(options) {
        const { buildImages } = await import("./lib/images/pipeline/in-one-process.ts");
        return withPreview(await buildImages(options), options);
      },
    }),
    explain: command({
      description: "Show what an event would build and publish. It needs no network and no Docker.",
      inputs: {
        branch: ref("A push of this branch. By default the runner's event, or a push of the checked-out branch.", {
          placeholder: "BRANCH",
        }),
        tag: ref("The release of this tag.", { placeholder: "TAG" }),
        pr: positive("A pull request of this number."),
        config: path("The images file. By default the one that the repository's caller names."),
        registry: text("In place of the caller's registry.", { placeholder: "REGISTRY" }),
        source: text("The repository that the callers take Slipway from, if it is not called slipway.", {
          placeholder: "OWNER/NAME",
        }),
      },
      outputs: {
        images_json:
          "A list with each image's image_name, dockerfile, context, target, platforms, build_args, prepare, sign, environment and references.",
      },
      run: async (options) => (await explaining()).explainImages(options),
    }),
    savings: command({
      description:
        "Replay the default branch's history, and show how many builds Slipway would have saved. It needs no network.",
      inputs: {
        commits: positive("How many of the last commits.", { default: "200" }),
        config: path("The images file. By default the repository's, or else the one that `sync init` would write."),
      },
      outputs: {
        commits: "How many were replayed.",
        builds_without: "The builds if every commit built every image.",
        builds_with: "The builds that a change called for.",
        images_json: "A list with each image's image_name and builds.",
        files_json: "A list of the files that caused the most: path, builds, alone, and remedies.",
      },
      run: async (options) => (await import("./lib/sync/savings.ts")).showSavings(options),
    }),
    keys: command({
      description: "Give each image's input key: a hash of all that decides its content.",
      inputs: keyInputs,
      outputs: { keys_json: "An object from each image's name to its key, or to null." },
      run: async (options) => (await import("./lib/images/pipeline/list-keys.ts")).listKeys(options),
    }),
    requirements: command({
      description: "For images.yaml: tell what start needs in order to publish a reused image.",
      inputs: { config, all: changeInputs.all, tag: planning.tag, registry, credentials, variables },
      outputs: { hosts: "The registries that the images name, one a line.", signs: "Whether it needs cosign." },
      run: async (options) => (await firstJob()).requirements(options),
    }),
    start: command({
      description: "For images.yaml: plan, tag what can be reused, and list the rest.",
      inputs: {
        ...planning,
        plan_dir: path("Write planned_json into this folder too, and any work that a job's output cannot hold.", {
          placeholder: "DIR",
        }),
      },
      outputs: {
        waves_json: "The images to build, in lists of which each needs only earlier ones.",
        has_builds: "Whether there is one.",
        planned_json: "Every image, for collect.",
        plan_id: "Tells this plan from another in the same run.",
        severities: "What scan stands for, as Trivy takes it.",
      },
      run: async (options) => withPreview(await (await firstJob()).startJobs(options), options),
    }),
    toolchains: command({
      description: "For images.yaml: tell which languages one image's prepare needs.",
      inputs: { work },
      outputs: {
        versions_json: "An object from each language to its version.",
        python_folder: "Where its Python project is.",
        cache_paths: "Where their tools keep downloads, one a line.",
        cache_family: "Changes with the image and the versions.",
        cache_key: "Changes with the dependencies.",
      },
      run: async (options) => (await steps()).listToolchains(options),
    }),
    prepare: command({
      description: "For images.yaml: run one image's prepare for a job's platforms.",
      inputs: { work, platform, build_secrets: building.build_secrets, prepared_dir, dry_run: dryRun },
      outputs: {},
      run: async (options) => (await steps()).prepareInJob(options),
    }),
    platform: command({
      description: "For images.yaml: build one image for a job's platforms, and run its smoke checks.",
      inputs: {
        work,
        platform,
        ...building,
        digest_dir,
        result_dir,
        prepared_dir,
        archive: path("Without a push, also save the first platform's image to this file."),
        dry_run: dryRun,
      },
      outputs: {
        digest: "The first platform image's digest, when pushed.",
        image_ref: "The name by which it can be run.",
        others: "The other platforms' images, as platform=name lines.",
      },
      run: async (options) => (await steps()).buildInJob(options),
    }),
    scan: command({
      description: "For images.yaml: scan a job's other platforms with the Trivy on the PATH.",
      inputs: { work, images: pairs("platform's others.") },
      outputs: {},
      run: async (options) => (await steps()).scanInJob(options),
    }),
    index: command({
      description: "For images.yaml: push the index of one image's platforms, with no tag.",
      inputs: { work, digest_dir, result_dir, dry_run: dryRun },
      outputs: { digest: "The index's digest.", image: "The image's whole name." },
      run: async (options) => (await steps()).assembleInJob(options),
    }),
    finish: command({
      description: "For images.yaml: record, sign and tag an index that has passed.",
      inputs: {
        work,
        digest: text("The index's digest.", { required: true, placeholder: "DIGEST" }),
        result_dir,
        ...tagInputs,
      },
      outputs: { images_json },
      run: async (options) => (await steps()).finishInJob(options),
    }),
    collect: command({
      description: "For images.yaml: say what became of each image.",
      inputs: {
        planned: optionalJson<Planned[]>("start's planned_json. By default it is read from the results' folder."),
        result_dir,
        passed: flag("Every job that was planned has passed."),
      },
      outputs: { images_json },
      run: async (options) => (await import("./lib/images/jobs/collect.ts")).collect(options),
    }),
  },
});
