// A workflow of the repository's own that pushes a tag which Slipway pushes too.
import { UsageError } from "../core/messages/errors.ts";
import { listSome } from "../core/messages/words.ts";
import { lastingPublications } from "../images/discovery/carry/publications.ts";
import { inWords, Templates } from "../images/discovery/carry/templates.ts";
import { inOneSpelling } from "../images/discovery/replay/engine.ts";
import { replayWorkflows } from "../images/discovery/replay/replay.ts";
import { openToSamples } from "../images/discovery/replay/sample-refs.ts";
import { localDefaultBranch, type Trigger } from "../images/specs/trigger.ts";
import type { Finding } from "./call-checks.ts";
import { type Call, isAmong } from "./callers.ts";
import { buildsImages, referencesFor } from "./image-runs.ts";
import { homeOf, type Survey } from "./survey.ts";

export async function findRivals(calls: Call[], surveyed: Survey): Promise<Finding[]> {
  const callers = calls
    .filter(buildsImages)
    .map((call) => ({ ...call, data: { ...call.data, value: openToSamples(call.data.value) } }));
  if (!callers.length) return [];
  const { checkout, repository } = surveyed;
  const home = await homeOf(surveyed, await localDefaultBranch(repository), isAmong(calls));
  const { ledgers, versions } = replayWorkflows(
    checkout,
    home,
    isAmong(callers),
    callers.map(({ data }) => data.value),
  );
  const templates = new Templates(versions, 7);
  // Another check names an images file that cannot be resolved.
  const ownFor = (trigger: Trigger) =>
    referencesFor(callers, { ...trigger, files: versions.texts }, repository).catch((error) =>
      error instanceof UsageError ? [] : Promise.reject(error),
    );

  const theirs = ledgers.flatMap((ledger) =>
    lastingPublications(ledger, checkout, home).map(({ name, tag, step }) => ({
      workflow: step.job.workflow,
      reference: inOneSpelling(templates.concrete(`${name}:${tag}`, ledger.sample)),
    })),
  );
  if (!theirs.length) return [];
  const own = new Set(
    (await Promise.all(ledgers.map(({ sample }) => ownFor(sample.trigger)))).flat().map(inOneSpelling),
  );
  const shared = Map.groupBy(
    theirs.filter(({ reference }) => own.has(reference)),
    ({ workflow }) => workflow,
  );
  return [...shared].map(([file, some]) => {
    const references = [...new Set(some.map(({ reference }) => inWords(reference, versions)))];
    return {
      message: `This workflow and Slipway both push ${listSome(references, 3)}, and the later run wins. Delete it, or take its image steps out.`,
      location: { file },
      isWarning: true,
    };
  });
}
