import { recordAt } from "../../../core/files/data.ts";
import { readTextFile } from "../../../core/files/text-file.ts";
import { parseYaml } from "../../../core/files/yaml-file.ts";
import { eventsOf } from "../../../projects/workflows/events.ts";
import {
  type Adaptation,
  type Caller,
  type Conversion,
  expression,
  isExpression,
  NEEDLESS,
  operand,
  type System,
} from "../mapping.ts";

const INSTALL = "composer install --prefer-dist --no-progress --no-interaction --no-plugins --no-scripts";
const REPORTS =
  "composer dev-tools reports -- --target=.dev-tools --coverage=.dev-tools/coverage --metrics=.dev-tools/metrics";
const BOARD = { "project-token": expression("secrets.PROJECT_TOKEN") };
const BOARD_NOTE = "A board needs the secret PROJECT_TOKEN, since the workflow's token cannot reach Projects.";

const STATUS_INPUT = "publish-required-statuses";

/** Their own organization's repositories fall back on its first project. */
const FIRST_PROJECT = "github.repository_owner == 'php-fast-forward' && 'first' || ''";

const toProject: Conversion = (project) => {
  if (project !== "" && !isExpression(project)) return { project: `${project}` };
  const own = project === "" ? [] : [operand(project)];
  const variable = `${project}`.includes("vars.PROJECT") ? [] : ["vars.PROJECT"];
  return { project: expression([...own, ...variable, FIRST_PROJECT].join(" || ")) };
};

/** A dispatched run's checks count for no pull request, so its result becomes a status of the same name. */
function withStatus({ given, jobName }: Caller): Adaptation {
  const wanted = given[STATUS_INPUT] ?? false;
  if (wanted === false) return {};
  const inputs = { context: `${jobName} / CI` };
  return {
    companions: [
      { suffix: "status", to: "commit-status.yaml", followsResult: true, condition: operand(wanted), inputs },
    ],
  };
}

function withTestsOfRelease(): Adaptation {
  const file = readTextFile(".github/workflows/tests.yml");
  const events = eventsOf(file && parseYaml(file).value);
  if (STATUS_INPUT in recordAt(events.workflow_dispatch, "inputs"))
    return { set: { "test-workflow": "tests.yml", "test-workflow-inputs": `${STATUS_INPUT}=true` } };
  return { notes: [`No tests start on the release pull request, since no tests.yml takes ${STATUS_INPUT}.`] };
}

function withPushes({ events }: Caller): Adaptation {
  if (events.every((event) => event.startsWith("pull_request"))) return {};
  return {
    set: { "on-push": true },
    notes: [
      "On the default branch the wiki itself is updated, and the submodule's pointer stays. Other pushes only build.",
    ],
  };
}

export const fastForward: System = {
  title: "Fast Forward dev-tools",
  source: "php-fast-forward/dev-tools",
  mappings: [
    {
      from: ["tests"],
      to: "ci.yaml",
      inputs: {
        "min-coverage": (percent) => ({
          "test-command": `composer dev-tools tests -- --coverage=.dev-tools/coverage --min-coverage=${percent}`,
        }),
        [STATUS_INPUT]: NEEDLESS,
      },
      defaults: { "min-coverage": 80 },
      set: { language: "php", "install-command": INSTALL, skip: "format,lint,typecheck,build", audit: true },
      adapt: withStatus,
      adapts: `With ${STATUS_INPUT}, a second job records the result as a status.`,
      notes: ["Dependency health counts outdated packages only."],
    },
    {
      from: ["reports"],
      to: "reports.yaml",
      inputs: { "cleanup-previews": "cleanup-only" },
      set: {
        "build-command": `${INSTALL}\nXDEBUG_MODE=coverage ${REPORTS}`,
        source: ".dev-tools",
        exclude: "cache",
        paths: "index.html\ncoverage/\nmetrics/",
        "links-warn-only": true,
      },
      notes: ["Of pushes and manual runs, only the default branch's are published."],
    },
    {
      from: ["wiki", "wiki-preview"],
      to: "wiki-preview.yaml",
      set: {
        "build-command": `${INSTALL}\ncomposer dev-tools wiki -- --target=.dev-tools/wiki`,
        source: ".dev-tools/wiki",
        "keep-others": true,
      },
      adapt: withPushes,
      adapts: "A caller that runs on a push gets on-push.",
      notes: ["The commit that moves the submodule's pointer starts no tests. For that, set app-client-id."],
    },
    { from: ["wiki-maintenance"], to: "wiki-maintenance.yaml" },
    {
      from: ["changelog"],
      to: "changelog.yaml",
      inputs: { project: toProject },
      defaults: { project: "" },
      setSecrets: BOARD,
      adapt: withTestsOfRelease,
      adapts: "tests.yml is started on the release pull request.",
      notes: [BOARD_NOTE],
    },
    { from: ["auto-resolve-conflicts"], to: "resolve-conflicts.yaml" },
    { from: ["review"], to: "review-brief.yaml", notes: ["The prompt names no particular agent."] },
    {
      from: ["auto-assign"],
      to: "project-board.yaml",
      inputs: { project: toProject },
      defaults: { project: "" },
      setSecrets: BOARD,
      notes: [BOARD_NOTE],
    },
    {
      from: ["label-sync"],
      to: "labels.yaml",
      inputs: { copy_issue_labels: "linked" },
      notes: ["A pull request that changes only .github also gets do-not-notify, unless you give rules."],
    },
  ],
  byHand: { "retry-transient-failures": "`slipway sync add retry-transient` writes its counterpart." },
};
