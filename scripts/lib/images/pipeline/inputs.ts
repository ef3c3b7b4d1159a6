import { amount, dryRun, flag, type Input, list, pairs, text, type Values } from "../../core/script/inputs.ts";
import { allowRollback } from "../../hosts/git/overtaken.ts";
import { credentials, extraRegistries, registry } from "../docker/inputs.ts";
import { readPlatforms } from "../docker/platforms.ts";
import { config } from "../plan/inputs.ts";
import { scan } from "../testing/scan.ts";

const platforms = (description: string): Input<string[]> => ({
  ...list(description, { placeholder: "PLATFORM" }),
  parse: (value = "", label) => readPlatforms(value, label),
});

export const variables = pairs("What the images file reads as vars.NAME, such as the repository's variables.");

export const keyInputs = {
  config,
  variables,
  platforms: platforms(
    "For images that name none. By default linux/amd64, and linux/arm64 unless the entry has skip_arm64.",
  ),
  salt: text("Any text. Changing it changes every key, which forces a build without the cache."),
};

export const tagInputs = {
  floating_tags: flag("Give a stable release X.Y, X and latest too. They only move forward."),
  extra_registries: extraRegistries,
  allow_rollback: allowRollback,
  cosign_private_key: text("The key that env://COSIGN_PRIVATE_KEY stands for. Pass it by its variable."),
  cosign_password: text("That key's password. Pass it by its variable."),
  dry_run: dryRun,
};

export const startInputs = {
  ...keyInputs,
  pull_request_platforms: platforms("Only these for a pull request."),
  registry,
  push: flag("Push, where there is a registry. A fork's pull request never does.", { default: true }),
  reuse: flag("Build nothing whose inputs have a record: give its tested digest this run's tags."),
  max_age_days: amount("With reuse, how long the result of a build step counts, in a record or in the cache.", {
    default: "7",
  }),
  scan,
  credentials,
  ...tagInputs,
};

export type TagOptions = Values<typeof tagInputs>;
export type StartOptions = Values<typeof startInputs>;
