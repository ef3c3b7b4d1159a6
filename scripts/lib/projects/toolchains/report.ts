// What a run says at its end, in the log and in the job's summary.
import { code, escapeMarkdown, table } from "../../core/messages/markdown.ts";
import { columns, count, printable } from "../../core/messages/words.ts";
import type { FailedTest } from "../test-results/results.ts";
import type { Outcome } from "./perform.ts";

const MOST_TESTS = 50;
const LONGEST_MESSAGE = 500;
const LOG_LINES = 60;

const rowOf = ({ step, result, note }: Outcome) => [step, result, note];

/** A runner such as tox runs each test several times. */
function failuresIn(outcomes: Outcome[]): FailedTest[] {
  const all = outcomes.flatMap(({ tests }) => tests?.failures ?? []);
  return [...new Map(all.map((failure) => [JSON.stringify(failure), failure])).values()];
}

function headingFor({ length }: FailedTest[]): string {
  return `${count(length, "test")} failed${length > MOST_TESTS ? `; the first ${MOST_TESTS} are listed` : ""}`;
}

function oneLine(message: string): string {
  const line = Bun.stripANSI(message).replace(/\s+/g, " ").trim();
  return line.length > LONGEST_MESSAGE ? `${line.slice(0, LONGEST_MESSAGE)}…` : line;
}

export function reportOf(outcomes: Outcome[]): string {
  const failures = failuresIn(outcomes);
  const rows = failures.slice(0, MOST_TESTS).map(({ name, message }) => [printable(name), printable(oneLine(message))]);
  return [
    ...(failures.length ? [`${headingFor(failures)}:\n${columns(rows)}`] : []),
    columns(outcomes.map(rowOf), ""),
  ].join("\n\n");
}

/** Indented, which no line of the log can end. */
function logOf({ step, output }: Outcome): string[] {
  if (!output?.trim()) return [];
  const lines = Bun.stripANSI(output)
    .trimEnd()
    .split(/\r\n?|\n/)
    .slice(-LOG_LINES);
  const block = lines.map((line) => `    ${line.slice(0, LONGEST_MESSAGE)}`).join("\n");
  return [`<details><summary>The end of the log of ${step}</summary>\n\n${block}\n\n</details>`];
}

export function summaryOf(language: string, outcomes: Outcome[], warnings: string[]): string {
  const failures = failuresIn(outcomes);
  const testRows = failures
    .slice(0, MOST_TESTS)
    .map(({ name, message }) => [code(name), escapeMarkdown(oneLine(message))]);
  return [
    table(
      [`Check (${language})`, "Result", "Note"],
      outcomes.map((outcome) => rowOf(outcome).map(escapeMarkdown)),
    ),
    ...warnings.map((warning) => `> [!WARNING]\n> ${escapeMarkdown(warning)}`),
    ...(failures.length ? [`### ${headingFor(failures)}`, table(["Test", "Message"], testRows)] : []),
    ...outcomes.flatMap(logOf),
  ].join("\n\n");
}
