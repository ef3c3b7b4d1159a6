import { listAt, recordAt, textAt } from "../../../core/files/data.ts";
import { readTextFile } from "../../../core/files/text-file.ts";
import { jobOf } from "../caller.ts";
import {
  type Adaptation,
  type Caller,
  type Conversion,
  each,
  isExpression,
  lost,
  NEEDLESS,
  type System,
  type Values,
} from "../mapping.ts";
import { onlyMovesFloatingTags, onlyReleases } from "../release-job.ts";

const FILES = { "config-file": "release-please-config.json", "manifest-file": ".release-please-manifest.json" };

/** The inputs that stand for a key of the config, where there is no config. */
const SETTINGS: Record<string, string> = {
  ...Object.fromEntries(
    [
      "bump-minor-pre-major",
      "bump-patch-for-minor-pre-major",
      "changelog-host",
      "changelog-path",
      "component",
      "draft",
      "draft-pull-request",
      "extra-files",
      "include-component-in-tag",
      "include-v-in-tag",
      "package-name",
      "prerelease",
      "pull-request-header",
      "pull-request-title-pattern",
      "release-as",
      "signoff",
      "tag-separator",
      "version-file",
    ].map((name) => [name, name]),
  ),
  "changelog-notes-type": "changelog-type",
  "changelog-types": "changelog-sections",
  "monorepo-tags": "include-component-in-tag",
  "versioning-strategy": "versioning",
};

function settingOf(name: string, value: unknown): unknown {
  if (name === "extra-files") return `${value}`.split("\n").flatMap((line) => line.trim() || []);
  if (name === "changelog-types") return JSON.parse(`${value}`);
  return value === "true" || value === "false" ? value === "true" : value;
}

const toSettings: Conversion = (_, { given }) => {
  const own = Object.entries(given).filter(([name]) => name in SETTINGS);
  return {
    settings: JSON.stringify(Object.fromEntries(own.map(([name, value]) => [SETTINGS[name], settingOf(name, value)]))),
  };
};

const hasConfig = ({ command, "release-type": type }: Values) => !type || `${command}`.startsWith("manifest");

function verbFor(given: Values): string {
  const isOn = (name: string) => `${given[name]}` === "true";
  if (isOn("skip-github-release") || `${given.command}`.endsWith("-pr")) return "prepare";
  return isOn("skip-github-pull-request") || `${given.command}`.endsWith("-release") ? "publish" : "release";
}

const isOlderThanFour = ({ call, version }: Caller) => /^v?[123]\b/.test(version ?? call.ref);

/** The action's former homes stopped before 16.14, since which each paragraph of a message may be a change. */
const isOnSixteen = (caller: Caller) => isOlderThanFour(caller) || !caller.call.source.startsWith("googleapis/");

/** An action's outputs have fixed names, so each path's are one object here. */
function withOutputsRead(text: string, caller: Caller): string {
  const outputs = `steps.${caller.call.holder.id}.outputs`;
  const start = RegExp.escape(outputs);
  const ofPath = new RegExp(`${start}(?:\\['([^']+)--(\\w+)'\\]|\\.([\\w-]+)--(\\w+))`, "g");
  const rewritten = text.replace(ofPath, (_, quoted, quotedName, path = quoted, name = quotedName) => {
    return `fromJSON(${outputs}.paths || '{}')['${path}'].${name}`;
  });
  if (!isOlderThanFour(caller)) return rewritten;
  // Those versions left it empty without a release, and conditions read it as a truth.
  return rewritten.replace(new RegExp(`${start}\\.releases_created\\b`, "g"), "($& == 'true' && 'true' || '')");
}

function faultIn({ given }: Caller): string | undefined {
  const switches = ["command", "skip-github-release", "skip-github-pull-request"];
  const open = switches.find((name) => isExpression(given[name]));
  if (open) return `Its ${open} is only known in a run. The action component-release has a verb for each part.`;
  const isElsewhere = given["repo-url"] && !/\bgithub\.repository\b/.test(`${given["repo-url"]}`);
  if (`${given.fork}` === "true" || isElsewhere)
    return "Slipway releases the repository that it runs in, from a branch there.";
  try {
    JSON.parse(`${given["changelog-types"] ?? "[]"}`);
    return undefined;
  } catch {
    return "Its changelog-types is no JSON.";
  }
}

function adapt(caller: Caller): Adaptation | string {
  const { given, call } = caller;
  const fault = faultIn(caller);
  if (fault) return fault;

  const job = jobOf(call);
  const steps = listAt(job, "steps");
  const configFile = `${given["config-file"] ?? FILES["config-file"]}`;
  const config = hasConfig(given) ? readTextFile(configFile)?.text : undefined;
  const hasOwnRules = config?.includes('"include-paths"');
  const rules = isOnSixteen(caller) ? "release-please-16" : "release-please";
  const setUp: Adaptation = hasConfig(given)
    ? {
        defaults: FILES,
        inputs: { "release-type": NEEDLESS },
        set: config && !hasOwnRules ? { rules } : {},
      }
    : {
        inputs: { ...each(Object.keys(SETTINGS), toSettings), ...each(Object.keys(FILES), NEEDLESS) },
        set: isOnSixteen(caller) ? { rules } : {},
      };

  const verb = verbFor(given);
  const hasOwnToken = given.token !== undefined && !/\b(secrets\.GITHUB_TOKEN|github\.token)\b/i.test(`${given.token}`);
  if (verb === "release" && !hasOwnToken && onlyReleases(job, call.holder)) {
    const movesFloats = steps.some(onlyMovesFloatingTags) && (config === undefined ? !hasConfig(given) : !hasOwnRules);
    return {
      ...setUp,
      inputs: { ...setUp.inputs, token: NEEDLESS },
      set: { ...setUp.set, ...(movesFloats && { "floating-tags": true }) },
    };
  }

  if (hasConfig(given) && config === undefined && !isExpression(configFile)) return `There is no ${configFile}.`;
  const readsAllOutputs = new RegExp(`\\bsteps\\.${RegExp.escape(`${call.holder.id}`)}\\.outputs(\\[[^']|[^.[])`);
  if (readsAllOutputs.test(JSON.stringify(job)))
    return "Its job works out which outputs to read. The action component-release has each path's in the output paths.";
  const isCheckedOut = steps
    .slice(0, Number(call.at[3]))
    .some((step) => textAt(step, "uses")?.startsWith("actions/checkout@") && !recordAt(step, "with").path);
  return {
    ...setUp,
    to: "actions/component-release",
    set: { command: verb, ...(!isCheckedOut && { checkout: true }), ...setUp.set },
    rewrite: (text) => withOutputsRead(text, caller),
  };
}

export const releasePlease: System = {
  title: "Release Please",
  source: "googleapis/release-please-action",
  formerSources: ["google-github-actions/release-please-action", "GoogleCloudPlatform/release-please-action"],
  mappings: [
    {
      from: ["release-please-action"],
      to: "component-release.yaml",
      inputs: {
        "config-file": "config",
        "manifest-file": "manifest",
        path: "package-path",
        ...each(
          ["command", "skip-github-release", "skip-github-pull-request", "skip-labeling", "fork", "repo-url"],
          NEEDLESS,
        ),
        ...each(["target-branch", "default-branch"], lost("The branch that the run is on is released.")),
      },
      adapt,
      adapts:
        "A job that only releases and moves floating tags becomes this call. In any other, the step becomes the action component-release.",
      notes: [
        "An open release pull request is taken over, unless a person has committed to it. It gets no autorelease label.",
      ],
    },
  ],
};
