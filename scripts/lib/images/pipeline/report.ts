import { code, escapeMarkdown, table } from "../../core/messages/markdown.ts";
import { columns, count } from "../../core/messages/words.ts";
import type { Outcome, Status } from "./outcome.ts";
import type { Work } from "./work.ts";

const ORDER: Status[] = ["failed", "blocked", "built", "planned", "reused", "skipped"];

export const asPlanned = ({ spec, verdict }: Work): Outcome => ({
  name: spec.name,
  status: "planned",
  tags: [],
  why: verdict.reason,
});

/** `more` follows the table in the summary. */
export function explainOutcomes(outcomes: Outcome[], more: string[] = []) {
  const ordered = outcomes.toSorted(
    (a, b) => ORDER.indexOf(a.status) - ORDER.indexOf(b.status) || a.name.localeCompare(b.name, "en"),
  );
  const tally = [...Map.groupBy(ordered, ({ status }) => status)].map(([status, some]) => `${some.length} ${status}`);
  const headline = `${count(outcomes.length, "image")}: ${tally.join(", ") || "none"}.`;
  const named = (tags: string[]) => tags.filter((tag) => !/^[\da-f]{40}/.test(tag));
  const lines = ordered.flatMap(({ status, name, tags, why, comparison }) => [
    [status, name, why],
    ...(comparison || named(tags).length
      ? [["", "", [named(tags).join(", "), comparison].filter(Boolean).join(": ")]]
      : []),
  ]);
  const rows = () =>
    ordered.map(({ status, name, tags, why, comparison = "" }) => [
      status,
      code(name),
      named(tags).map(code).join(" "),
      escapeMarkdown(why),
      escapeMarkdown(comparison),
    ]);
  const images = ordered.map(({ name, status, digest = "", reference = "", tags }) => [
    name,
    { status, digest, reference, tags },
  ]);
  const verifications = ordered.flatMap(({ verification }) => verification ?? []);
  const toVerify = verifications.length
    ? ["To verify the signatures:", ["```sh", ...verifications, "```"].join("\n")]
    : [];
  return {
    outputs: { images_json: Object.fromEntries(images) },
    report: [headline, columns(lines), verifications.join("\n")].filter(Boolean).join("\n\n"),
    summary: () =>
      [headline, table(["Status", "Image", "Tags", "Why", "Size"], rows()), ...toVerify, ...more].join("\n\n"),
    failed: outcomes.some(({ status }) => status === "failed" || status === "blocked"),
  };
}
