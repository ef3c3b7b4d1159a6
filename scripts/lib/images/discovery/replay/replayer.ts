import { branchOf, gitTagOf } from "../../tags/occasion.ts";
import { Ledger, type Publication } from "./ledger.ts";
import { MAY_TAG, ownReleaseIn } from "./own-release.ts";
import { isUnderLastTag, RELEASE_TOOL, withEarlierTag } from "./release-tools.ts";
import type { Sample } from "./samples.ts";
import { branchStarts, directRuns, type IndirectRun, indirectRuns, type WorkflowRun } from "./starts.ts";
import type { Walker, Workflow } from "./walker.ts";

type Needed = Pick<IndirectRun, "on" | "note">;

/** A tag that is made with the workflow's token starts nothing, so relay-release starts the caller for it. */
const RELAYED: Needed = { on: { workflow_dispatch: null } };

/** Triggers that the caller needs, since a workflow publishes for an event that does not start it. */
export type StandIn = Needed & { workflow: string; sample: Sample };

export class Replayer {
  /** `all` has the documents of every workflow, any of which may start another. */
  constructor(
    private readonly walker: Walker,
    private readonly samples: Sample[],
    private readonly all: unknown[],
  ) {}

  /** Adds to the ledger what the run publishes, less what the workflow would without that event. Gives that. */
  private publishedOnlyBy(workflow: Workflow, ledger: Ledger, indirect: Omit<IndirectRun, "on">): Publication[] {
    const run = new Ledger(ledger.sample, ledger.earlier);
    const usual = new Ledger(ledger.sample);
    this.walker.walk(workflow, run, indirect);
    if (indirect.usual) this.walker.walk(workflow, usual, indirect.usual);
    const publications = run.publications.filter(({ name, tag }) => !usual.pushed.has(`${name}:${tag}`));
    if (publications.length) ledger.absorb(run, publications);
    return publications;
  }

  /** One run by itself, and the release that its scripts make, if any. */
  private alone(workflow: Workflow, { sample, earlier }: Ledger, run: WorkflowRun) {
    const ledger = new Ledger({ ...sample, trigger: run.trigger }, earlier);
    this.walker.walk(workflow, ledger, run);
    const release = ownReleaseIn(ledger, this.walker.versions);
    const hasSample = this.samples.some(
      ({ isRelayed, refPrefix }) => isRelayed && refPrefix === (release?.prefix ?? refPrefix),
    );
    return { ledger, release: hasSample ? release : undefined };
  }

  /** Adds what the run publishes, less what goes with a release of its own. */
  private addDirect(workflow: Workflow, ledger: Ledger, run: WorkflowRun): void {
    const hasReleaseTool = RELEASE_TOOL.test(workflow.text) && branchOf(run.trigger) === run.trigger.defaultBranch;
    if (!hasReleaseTool && !MAY_TAG.test(workflow.text)) return void this.walker.walk(workflow, ledger, run);
    const { ledger: own, release } = this.alone(workflow, ledger, run);
    // Beside the tool, Slipway would read the last tag before the new one is made, and push over the last release.
    const namesLastTag = ({ tag }: Publication) => hasReleaseTool && isUnderLastTag(tag, run.trigger);
    ledger.absorb(
      own,
      own.publications.filter((each) => !release?.includes(each) && !namesLastTag(each)),
    );
  }

  /** Adds what the workflow publishes when it makes the sample's tag. Gives nothing where that is nothing. */
  private addOwnRelease(workflow: Workflow, ledger: Ledger): Needed[] {
    const { trigger, refPrefix } = ledger.sample;
    const tag = gitTagOf(trigger);
    const starts = branchStarts(workflow.document, trigger, this.all);
    const [first] = starts;
    if (first && RELEASE_TOOL.test(workflow.text)) {
      const run = { trigger: first, releasedTag: tag, usual: { trigger: withEarlierTag(first) } };
      return this.publishedOnlyBy(workflow, ledger, run).length ? [RELAYED] : [];
    }
    for (const start of MAY_TAG.test(workflow.text) ? starts : []) {
      const { release } = this.alone(workflow, ledger, { trigger: start });
      if (!release || (release.prefix ?? refPrefix) !== refPrefix) continue;
      const translate = (text: string) => release.translate(text, tag);
      const { ledger: own } = this.alone(workflow, ledger, { trigger: start, translate });
      // Where the tag has been made, its condition has held.
      const publications = own.publications.filter(release.includes).map((each) => ({ ...each, doubt: undefined }));
      ledger.absorb(own, publications);
      const isGuessed = release.prefix === undefined && refPrefix !== "";
      return [
        {
          ...RELAYED,
          note: isGuessed
            ? "Only a run knows its release's tag. Check whether the image's tags keep its v."
            : undefined,
        },
      ];
    }
    return [];
  }

  /** Gives the triggers that the caller needs for it, beside the workflow's own. */
  private add(workflow: Workflow, ledger: Ledger): Needed[] {
    const { document } = workflow;
    const { sample } = ledger;
    if (sample.isRelayed) return this.addOwnRelease(workflow, ledger);
    for (const run of directRuns(document, sample.trigger, this.all)) this.addDirect(workflow, ledger, run);
    return indirectRuns(document, sample, this.all).filter((run) => this.publishedOnlyBy(workflow, ledger, run).length);
  }

  replay(workflows: Workflow[]): { ledgers: Ledger[]; standIns: StandIn[] } {
    const ledgers: Ledger[] = [];
    const standIns: StandIn[] = [];
    for (const sample of this.samples) {
      // A release may promote what its tag's push, or else the branch's, has published.
      const ofTag = ledgers.find(
        (each) => sample.trigger.event === "release" && each.sample.trigger.tag === sample.trigger.tag,
      );
      const ledger = new Ledger(sample, ofTag ?? ledgers[0]);
      for (const workflow of workflows)
        standIns.push(
          ...this.add(workflow, ledger).map(({ on, note }) => ({ workflow: workflow.path, sample, on, note })),
        );
      if (!sample.isRelayed || ledger.publications.length) ledgers.push(ledger);
    }
    return { ledgers, standIns };
  }
}
