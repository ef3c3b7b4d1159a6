import { choice, flag, path, text } from "../../core/script/inputs.ts";

export const RULES = ["auto", "slipway", "release-please", "release-please-16"] as const;

export const setUp = {
  config: path("Lists the components. The default is also looked for in the root.", {
    default: ".github/release-please-config.json",
  }),
  manifest: path("Holds their versions. The default is also looked for as .release-please-manifest.json.", {
    default: ".github/release-please-manifest.json",
  }),
  rules: choice("Whose rules decide. By default the repository's last release tells.", RULES, { default: "auto" }),
  "count-late-commits": flag(
    "Under Release Please's rules, also count a commit that was written before the last release and merged after it.",
  ),
  "release-type": text("Release one package of this type, such as node, with no config and no manifest.", {
    placeholder: "TYPE",
  }),
  "package-path": path("With release-type, the package's folder."),
  settings: text("With release-type, more of the config's keys, as a JSON object.", { placeholder: "JSON" }),
};

export const floatingTags = flag("Under Release Please's rules, also move vX and vX.Y. Slipway's own always do.");

export const releases = "A list of {component, previous, version, tag}.";

const ofRoot = (what: string) => `If the package . was released, ${what}.`;

/** Beside `releases`, they have the names that Release Please's action gives them. */
export const publishedOutputs = {
  releases,
  releases_created: "Whether anything was released.",
  paths_released: "A list of the released packages' paths.",
  paths: "For each of those paths, an object with the outputs from release_created to upload_url.",
  release_created: "true if the package . was released, and else empty.",
  tag_name: ofRoot("its tag"),
  version: ofRoot("its version"),
  major: ofRoot("that version's first number"),
  minor: ofRoot("its second"),
  patch: ofRoot("its third"),
  sha: ofRoot("its commit"),
  html_url: ofRoot("the release's address"),
  upload_url: ofRoot("where its assets go"),
  body: ofRoot("its notes"),
};

export const pullOutputs = {
  "pull-request-url": "The pull request's address; of several, the first one's.",
  prs_created: "Whether a release pull request is open now.",
  pr: "The first one, as {number, title, headBranchName, baseBranchName}; empty without one.",
  prs: "A list of all, in that form; empty without one.",
};
