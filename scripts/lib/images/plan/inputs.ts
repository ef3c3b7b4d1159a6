import { flag, path, ref } from "../../core/script/inputs.ts";

export const CONFIG_NAMES = [".github/images.json", ".github/images.yaml", ".github/images.yml"] as const;

export const config = path("The images file, JSON or YAML.", { default: CONFIG_NAMES[0] });

export const changeInputs = {
  base: ref(
    "Plan what changed since the merge base with this, or since last-success. By default the event or the default branch decides.",
  ),
  head: ref("Plan up to this commit. By default the event's commit, or on a laptop the working tree."),
  all: flag("Plan everything, whatever changed."),
};

/** How many images, each on the one before, images.yaml builds: it has a job for each. */
export const MOST_WAVES = 8;
