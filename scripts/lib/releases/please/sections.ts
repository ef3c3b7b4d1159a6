import type { Section } from "./settings.ts";

const TITLES = {
  feat: "Features",
  feature: "Features",
  fix: "Bug Fixes",
  perf: "Performance Improvements",
  deps: "Dependencies",
  revert: "Reverts",
  docs: "Documentation",
  style: "Styles",
  chore: "Miscellaneous Chores",
  refactor: "Code Refactoring",
  test: "Tests",
  build: "Build System",
  ci: "Continuous Integration",
};

type Type = keyof typeof TITLES;

/** A hidden type still lends its title to a change that breaks. */
function showing(...shown: Type[]): Section[] {
  const hidden = (Object.keys(TITLES) as Type[]).filter(
    (type) => !shown.includes(type) && !/^(feature|deps)$/.test(type),
  );
  return [...shown, ...hidden].map((type) => ({ type, section: TITLES[type], hidden: !shown.includes(type) }));
}

export const USUAL_SECTIONS = showing("feat", "feature", "fix", "perf", "revert");
export const WITH_DOCS = showing("feat", "fix", "perf", "deps", "revert", "docs");
export const WITH_CHORES = showing("feat", "fix", "perf", "revert", "chore");
