// What a run of the tests has left behind, in its log and in reports.
import { statSync } from "node:fs";
import { textOfFile } from "../../core/files/text-file.ts";
import { unlessRefused } from "../../core/messages/errors.ts";
import { resultsInJunit } from "../test-results/junit.ts";
import { resultsInLog } from "../test-results/logs.ts";
import type { TestResults } from "../test-results/results.ts";
import { filesBelow } from "./files.ts";

const HOLDS_NO_REPORTS = /^(\.git|node_modules|\.?venv|site-packages|classes|debug|release)$/;

/** A file's time comes from a coarser clock. */
const CLOCK_SLACK_MS = 20;

/** Reports of earlier runs may still lie there, so only those count that were written since `startedAt`. */
export function testResultsOf(output: string, folder: string, startedAt: number): TestResults {
  const isNew = (path: string) =>
    (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) >= startedAt - CLOCK_SLACK_MS;
  const reports = filesBelow(folder, HOLDS_NO_REPORTS)
    .filter((path) => path.endsWith(".xml") && isNew(path))
    .flatMap((path) => unlessRefused(() => resultsInJunit(textOfFile(path))) ?? []);
  const logged = resultsInLog(output);
  const reported = reports.flatMap(({ failures }) => failures);
  return {
    failures: reported.length ? reported : logged.failures,
    hasRunTests: reports.some(({ hasRunTests }) => hasRunTests) || logged.hasRunTests,
  };
}
