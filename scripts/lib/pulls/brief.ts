import { code, table } from "../core/messages/markdown.ts";
import { count } from "../core/messages/words.ts";
import { isReadOnlyFork, pullNumber } from "../core/script/event.ts";
import { connect } from "../hosts/github/client.ts";
import { setStickyComment } from "../hosts/github/comments.ts";
import { getPull, pullFiles } from "../hosts/github/pulls.ts";

/** A file belongs to the first that takes it. */
const SURFACES: [name: string, pattern: RegExp, question: string][] = [
  ["Workflows", /^\.github\/workflow/, "Do triggers, permissions or secrets widen?"],
  ["Actions", /^(\.github\/)?actions\//, "Do callers' inputs and outputs still hold?"],
  ["Skills", /(^|\/)\.?\w*\/skills\//, "Do the instructions match the code?"],
  ["Agents", /(^|\/)\.?\w*\/agents\/|(^|\/)AGENTS\.md$/, "Do their limits still hold?"],
  ["Changelog", /(^|\/)changelog\.md$|^\.changeset\//i, "Does it tell users what changes for them?"],
  ["Wiki", /^\.github\/wiki(\/|$)/, "Is the pointer this pull request's preview?"],
  [
    "Dependencies",
    /(^|\/)(package\.json|composer\.json|go\.(mod|sum)|pyproject\.toml|[^/]*\.lock|[^/]*-lock\.\w+)$/,
    "Is each new one needed?",
  ],
  ["Tests", /(^|\/)(tests?|__tests__)\/|[._](test|spec)\.\w+$/, "Would they fail without the change?"],
  ["Docs", /^docs\/|\.(md|rst)$/, "Do they describe the result?"],
  ["Source", /^/, "Which behaviour changes, and what tests it?"],
];

function briefOf(number: number, paths: string[], complete: boolean): string {
  const bySurface = Map.groupBy(paths.toSorted(), (path) => SURFACES.find(([, pattern]) => pattern.test(path)));
  const touched = SURFACES.filter((surface) => bySurface.has(surface));
  const rows = touched.map((surface) => {
    const files = bySurface.get(surface) ?? [];
    return [
      surface[0],
      files.slice(0, 5).map(code).join("<br>") + (files.length > 5 ? `<br>and ${files.length - 5} more` : ""),
      surface[2],
    ];
  });
  const untested = touched.some(([name]) => name === "Source") && !touched.some(([name]) => name === "Tests");
  const areas = touched.map(([name]) => name.toLowerCase()).join(", ");
  return [
    "### Review brief",
    `This changes ${complete ? "" : "at least "}${count(paths.length, "path")}.${untested ? " Source changes, and no test does." : ""}`,
    table(["Surface", "Files", "Ask"], rows),
    "For a review agent:",
    `\`\`\`text\nReview pull request #${number}, starting with: ${areas}. Report defects, regressions and missing tests first, each with its file and line.\n\`\`\``,
  ].join("\n\n");
}

export async function postBrief({ pullRequestNumber, dryRun }: { pullRequestNumber?: number; dryRun: boolean }) {
  const [number, github] = [pullNumber(pullRequestNumber), await connect("comment")];
  if (!pullRequestNumber && (await getPull(github, number)).draft)
    return { outputs: { "comment-url": "" }, report: `#${number} is a draft.` };
  const { paths, complete } = await pullFiles(github, number);
  const body = briefOf(number, paths, complete);
  const { url } = await setStickyComment(github, { number, key: "review-brief", body, dryRun }, isReadOnlyFork());
  return { outputs: { "comment-url": url }, report: body, summary: () => body };
}
