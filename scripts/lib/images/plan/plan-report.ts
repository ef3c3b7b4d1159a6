import { code, escapeMarkdown, table } from "../../core/messages/markdown.ts";
import { columns, count, printable } from "../../core/messages/words.ts";
import type { Result } from "../../core/script/command.ts";
import type { Decision, Reason } from "./affected.ts";
import { graphOf } from "./graph.ts";
import type { Plan } from "./plan.ts";

interface Style {
  name(text: string): string;
  prose(text: string): string;
}

const TERMINAL: Style = { name: printable, prose: (text) => text };
const MARKDOWN: Style = { name: code, prose: escapeMarkdown };

function headline({ decisions, diff }: Plan, style: Style): string {
  const tally = (["image", "group"] as const).flatMap((noun) => {
    const all = decisions.filter(({ target }) => target.section === `${noun}s`);
    const built = all.filter(({ reasons }) => reasons.length).length;
    return all.length ? `${built} of ${count(all.length, noun)}` : [];
  });
  const building = `Building ${tally.join(" and ") || "nothing"}.`;
  if (!diff) return building;
  const base = diff.from.startsWith(diff.baseName) ? "" : ` (the merge base with ${style.name(diff.baseName)})`;
  const range = `from ${diff.from.slice(0, 7)}${base} to ${diff.to?.slice(0, 7) ?? "the working tree"}`;
  return `${building} ${count(diff.files.paths.length, "file")} changed ${range}.`;
}

function sentence(reason: Reason, style: Style): string {
  if (typeof reason === "string") return style.prose(reason);
  const { files, pattern, key } = reason;
  if (key === "inferred")
    return `${style.name(files[0] ?? "")} ${files.length > 1 ? `and ${files.length - 1} more are` : "is"} read as ${style.prose(printable(pattern))}`;
  const more = files.length > 1 ? `and ${files.length - 1} more match` : "matches";
  return `${style.name(files[0] ?? "")} ${more} ${style.name(pattern)}${key === "paths" ? "" : ` in ${style.name(key)}`}`;
}

function row({ target, reasons }: Decision, plan: Plan, style: Style) {
  const skipped = plan.diff ? "no changed file matches" : "the tag is for another image";
  return {
    verdict: reasons.length ? "build" : "skip",
    name: style.name(target.name) + (target.section === "groups" ? " (group)" : ""),
    why: reasons.length ? reasons.map((reason) => sentence(reason, style)) : [skipped],
  };
}

function explainAudit(uncovered: NonNullable<Plan["uncovered"]>): Pick<Result, "report" | "failed"> {
  const gaps = [...uncovered].filter(([, files]) => files.length);
  const lists = gaps.map(([{ name }, files]) =>
    [`${name} reads ${count(files.length, "file")} that no path covers:`, ...files.map(printable)].join("\n  "),
  );
  const verdict = uncovered.size
    ? `The paths of ${count(uncovered.size, "audited image")} cover all that is read.`
    : "Nothing was audited: no image declares paths that can be compared with what its build reads.";
  return {
    report: lists.join("\n\n") || verdict,
    failed: gaps.length > 0,
  };
}

export function explain(plan: Plan): Pick<Result, "report" | "summary" | "failed"> {
  if (plan.uncovered) return explainAudit(plan.uncovered);
  const ordered = plan.decisions.toSorted((a, b) => Math.sign(b.reasons.length) - Math.sign(a.reasons.length));
  const rows = (style: Style) => ordered.map((decision) => row(decision, plan, style));
  const lines = rows(TERMINAL).flatMap(({ verdict, name, why }) =>
    why.map((text, at) => (at ? ["", "", text] : [verdict, name, text])),
  );
  return {
    report: `${headline(plan, TERMINAL)}\n\n${columns(lines)}`.trimEnd(),
    summary: () =>
      [
        headline(plan, MARKDOWN),
        table(
          ["Plan", "Image", "Why"],
          rows(MARKDOWN).map(({ verdict, name, why }) => [verdict, name, why.join("<br>")]),
        ),
        ...graphOf(plan.decisions),
        ...plan.warnings.map((warning) => `> **Warning:** ${escapeMarkdown(warning)}`),
      ].join("\n\n"),
  };
}

export const reasonsIn = ({ reasons }: Decision): string =>
  reasons.map((reason) => sentence(reason, TERMINAL)).join("; ");
