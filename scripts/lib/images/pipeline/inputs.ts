import { amount, dryRun, flag, list, text, type Values } from "../../core/script/inputs.ts";
import { allowRollback } from "../../hosts/git/overtaken.ts";
import { extraRegistries, registry } from "../docker/inputs.ts";
import { config } from "../plan/inputs.ts";
import { scan } from "../testing/scan.ts";

const platforms = (description: string) => {
  const lines = list(description, { placeholder: "PLATFORM" });
  return {
    ...lines,
    parse: (value = "") => value.match(/[\w/]+/g)?.map((each) => (each.includes("/") ? each : `linux/${each}`)) ?? [],
  };
};

export const keyInputs = {
  config,
  platforms: platforms("By default linux/amd64, and linux/arm64 unless the entry has skip_arm64."),
  salt: text("Any text. Changing it changes every key, which forces a build."),
};

export const tagInputs = {
  floating_tags: flag("Give a stable release X.Y, X and latest too. They only move forward."),
  extra_registries: extraRegistries,
  allow_rollback: allowRollback,
  dry_run: dryRun,
};

export const startInputs = {
  ...keyInputs,
  pull_request_platforms: platforms("Only these for a pull request."),
  registry,
  push: flag("Push, where there is a registry. A fork's pull request never does.", { default: true }),
  reuse: flag("Build nothing whose inputs have a record: give its tested digest this run's tags."),
  max_age_days: amount("How long after its build a record counts.", { default: "7" }),
  scan,
  ...tagInputs,
};

export type TagOptions = Values<typeof tagInputs>;
export type StartOptions = Values<typeof startInputs>;
