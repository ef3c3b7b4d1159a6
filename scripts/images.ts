import { dryRun, flag, json, path, positive, ref, text } from "./lib/core/script/inputs.ts";
import { command, defineVerbs } from "./lib/core/script/script.ts";
import { buildValues } from "./lib/images/docker/inputs.ts";
import { keyInputs, startInputs, tagInputs } from "./lib/images/pipeline/inputs.ts";
import type { Outcome } from "./lib/images/pipeline/outcome.ts";
import type { Work } from "./lib/images/pipeline/work.ts";
import { changeInputs } from "./lib/images/plan/inputs.ts";

const inJobs = () => import("./lib/images/pipeline/in-jobs.ts");

const planning = {
  ...startInputs,
  ...changeInputs,
  tag: ref("Build the release <image>/v<semver>. By default the pushed tag.", { placeholder: "TAG" }),
};
const building = {
  build_secrets: buildValues.build_secrets,
  cache: flag("Keep the build cache in the registry.", { default: true }),
};
const work = json<Work>("An entry's `work`, from start.");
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
      run: async (options) => (await import("./lib/images/pipeline/in-one-process.ts")).buildImages(options),
    }),
    keys: command({
      description: "Give each image's input key: a hash of all that decides its content.",
      inputs: keyInputs,
      outputs: { keys_json: "An object from each image's name to its key, or to null." },
      run: async (options) => (await import("./lib/images/pipeline/list-keys.ts")).listKeys(options),
    }),
    start: command({
      description: "For images.yaml: plan, tag what can be reused, and list the rest.",
      inputs: planning,
      outputs: {
        waves_json: "The images to build, in lists of which each needs only earlier ones.",
        has_builds: "Whether there is one.",
        planned_json: "Every image, for collect.",
        severities: "What scan stands for, as Trivy takes it.",
      },
      run: async (options) => (await inJobs()).startJobs(options),
    }),
    platform: command({
      description: "For images.yaml: build one image for one platform, and run its smoke checks.",
      inputs: {
        work,
        platform: text("Such as linux/arm64.", { required: true }),
        ...building,
        digest_dir,
        result_dir,
        archive: path("Without a push, also save the image to this file."),
        dry_run: dryRun,
      },
      outputs: { digest: "The platform image's digest, when pushed.", image_ref: "The name by which it can be run." },
      run: async (options) => (await inJobs()).buildInJob(options),
    }),
    index: command({
      description: "For images.yaml: push the index of one image's platforms, with no tag.",
      inputs: { work, digest_dir, dry_run: dryRun },
      outputs: { digest: "The index's digest.", image: "The image's whole name." },
      run: async (options) => (await inJobs()).assembleInJob(options),
    }),
    finish: command({
      description: "For images.yaml: tag and record an index that has passed.",
      inputs: {
        work,
        digest: text("The index's digest.", { required: true, placeholder: "DIGEST" }),
        result_dir,
        ...tagInputs,
      },
      outputs: { images_json },
      run: async (options) => (await inJobs()).finishInJob(options),
    }),
    collect: command({
      description: "For images.yaml: say what became of each image.",
      inputs: { planned: json<Outcome[]>("start's planned_json."), result_dir, passed: flag("Every job passed.") },
      outputs: { images_json },
      run: async (options) => (await inJobs()).collect(options),
    }),
  },
});
