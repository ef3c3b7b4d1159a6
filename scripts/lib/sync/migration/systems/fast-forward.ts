import { expression, lost, type System } from "../mapping.ts";

const INSTALL = "composer install --prefer-dist --no-progress --no-interaction --no-plugins --no-scripts";
const REPORTS =
  "composer dev-tools reports -- --target=.dev-tools --coverage=.dev-tools/coverage --metrics=.dev-tools/metrics";
const BOARD = { "project-token": expression("secrets.PROJECT_TOKEN") };
const BOARD_NOTE = "A board needs the secret PROJECT_TOKEN, since the workflow's token cannot reach Projects.";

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
        "publish-required-statuses": lost("commit-status.yaml records a dispatched run's result for a pull request."),
      },
      defaults: { "min-coverage": 80 },
      set: { language: "php", "install-command": INSTALL, skip: "format,lint,typecheck,build" },
      notes: ["`composer audit` is gone, and dependency health counts outdated packages only."],
    },
    {
      from: ["reports"],
      to: "reports.yaml",
      inputs: { "cleanup-previews": "cleanup-only" },
      set: {
        "build-command": `${INSTALL}\nXDEBUG_MODE=coverage ${REPORTS}`,
        source: ".dev-tools",
        exclude: "cache",
        "links-warn-only": true,
      },
    },
    {
      from: ["wiki", "wiki-preview"],
      to: "wiki-preview.yaml",
      set: {
        "build-command": `${INSTALL}\ncomposer dev-tools wiki -- --target=.dev-tools/wiki`,
        source: ".dev-tools/wiki",
      },
      notes: ["Publishing merges, so others' pages survive."],
    },
    { from: ["wiki-maintenance"], to: "wiki-maintenance.yaml" },
    { from: ["changelog"], to: "changelog.yaml", setSecrets: BOARD, notes: [BOARD_NOTE] },
    { from: ["auto-resolve-conflicts"], to: "resolve-conflicts.yaml" },
    { from: ["review"], to: "review-brief.yaml", notes: ["The prompt names no particular agent."] },
    {
      from: ["auto-assign"],
      to: "project-board.yaml",
      setSecrets: BOARD,
      notes: [BOARD_NOTE, "There is no default board."],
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
