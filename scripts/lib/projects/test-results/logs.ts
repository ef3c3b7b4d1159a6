// What the logs of Go, Cargo and pytest say of their tests.
import type { FailedTest, TestResults } from "./results.ts";

const LONGEST_LINE = 2000;
const MOST_MESSAGE_LINES = 12;

const SOME_RAN =
  /^(ok|FAIL) *\t(?!.*\[(no tests to run|build failed|setup failed)\])|^running [1-9]|Tests run: [1-9]|^Ran [1-9]|\b[1-9]\d* (tests? )?(passed|passing|failed)|^[#ℹ] (tests|pass) +[1-9]|> Task \S*:\w*[tT]est( FROM-CACHE| UP-TO-DATE| FAILED)?$/;
const NONE_RAN =
  /\[no test(s to run| files)\]|^running 0 tests|No tests to run|Tests are skipped|^Ran 0 tests|no tests ran|No test(s| files) found|^[#ℹ] tests 0|^ *0 passing|:test (NO-SOURCE|SKIPPED)/;

/** The lines after one, for as long as they belong to it. */
function linesAfter(lines: string[], at: number, belongs: (line: string) => boolean): string[] {
  const following = lines.slice(at + 1, at + 1 + MOST_MESSAGE_LINES);
  const end = following.findIndex((line) => !belongs(line));
  return (end < 0 ? following : following.slice(0, end)).map((line) => line.trim()).filter(Boolean);
}

/** With -json, each line of the usual log comes wrapped. */
function unwrapped(line: string): string[] {
  if (!line.startsWith('{"Time"')) return [line];
  try {
    const { Output: output } = JSON.parse(line);
    return typeof output === "string" ? [output.trimEnd()] : [];
  } catch {
    return [];
  }
}

/** A test's messages follow its result, or with -v its start. One that fails only by its subtests is not named. */
function goFailures(lines: string[]): FailedTest[] {
  const isMessage = (line: string) => /^(\s+(?!\s|--- )|panic: )/.test(line);
  const messages = new Map<string, string[]>();
  const failed = new Set<string>();
  for (const [at, line] of lines.entries()) {
    const [, event, name] = /^\s*(?:=== |--- )(RUN|CONT|NAME|FAIL):? +(\S+)/.exec(line) ?? [];
    if (!name) continue;
    messages.getOrInsert(name, []).push(...linesAfter(lines, at, isMessage));
    if (event === "FAIL") failed.add(name);
  }
  const parents = new Set([...failed].map((name) => name.replace(/\/?[^/]*$/, "")));
  return [...failed]
    .map((name) => ({ name, message: messages.get(name)?.join("\n") ?? "" }))
    .filter(({ name, message }) => message || !parents.has(name));
}

function cargoFailures(lines: string[]): FailedTest[] {
  const isMessage = (line: string) => !/^(---- |failures:|note: run with|stack backtrace:)/.test(line);
  const failed = new Set(
    lines.flatMap((line) => /^test (.+?)(?: - should panic)? \.\.\. FAILED/.exec(line)?.[1] ?? []),
  );
  const starts = new Map(lines.map((line, at) => [/^---- (.+) stdout ----$/.exec(line)?.[1], at]));
  return [...failed].map((name) => ({
    name,
    message: linesAfter(lines, starts.get(name) ?? lines.length, isMessage).join("\n"),
  }));
}

function pytestFailures(lines: string[]): FailedTest[] {
  return lines.flatMap((line) => {
    const [, name, message = ""] = /^(?:FAILED|ERROR) (\S+\.py(?:::.*?)?)(?: - (.*))?$/.exec(line) ?? [];
    return name ? [{ name, message }] : [];
  });
}

export function resultsInLog(output: string): TestResults {
  const lines = Bun.stripANSI(output)
    .split(/\r?\n/)
    .map((line) => line.slice(0, LONGEST_LINE))
    .flatMap(unwrapped);
  const failures = [...goFailures(lines), ...cargoFailures(lines), ...pytestFailures(lines)];
  if (failures.length || lines.some((line) => SOME_RAN.test(line))) return { failures, hasRunTests: true };
  return { failures, hasRunTests: lines.some((line) => NONE_RAN.test(line)) ? false : undefined };
}
