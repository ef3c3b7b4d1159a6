import type { System } from "../mapping.ts";

/** FlowFuse's set-up is a job around this action, so the whole job is replaced. */
export const releasePlease: System = {
  title: "FlowFuse's Release Please",
  source: "googleapis/release-please-action",
  mappings: [
    {
      from: ["release-please-action"],
      to: "component-release.yaml",
      inputs: { "config-file": "config", "manifest-file": "manifest" },
      defaults: { "config-file": "release-please-config.json", "manifest-file": ".release-please-manifest.json" },
      adapt: ({ given }) => ("release-type" in given ? "Only a set-up with a config and a manifest can move." : {}),
      adapts: "The job moves if its other steps only check out and move floating tags.",
      notes: [
        "Close the open release pull request first.",
        "Both files are read as they are. A new component's first tag, and the floating tags, are made for you.",
      ],
    },
  ],
};
