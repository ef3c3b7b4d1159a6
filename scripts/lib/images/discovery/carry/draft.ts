// One image's entry while it is made.

import { isKnown } from "../../../projects/shell/unknown.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { gitTagOf } from "../../tags/occasion.ts";
import type { FileVersions } from "../replay/file-versions.ts";
import type { Build, MetadataLines } from "../replay/ledger.ts";
import type { Home, Sample } from "../replay/samples.ts";
import type { Conditions } from "./conditions.ts";
import { tagRulesFor, tagsBy } from "./tag-rules.ts";
import { inWords, shortLengthIn, Templates } from "./templates.ts";
import { type Run, type Track, tagsOf } from "./tracks.ts";
import type { Generalizing } from "./values.ts";

export interface Surroundings {
  checkout: Checkout;
  home: Home;
  versions: FileVersions;
  conditions: Conditions;
  samples: Sample[];
  /** Those for which the new caller runs. */
  started: Sample[];
}

/** The tag rules come first, since any other field may use the version that they give. */
export class Draft implements Generalizing {
  /** What could not be carried over. */
  readonly gaps: string[] = [];
  readonly runs: Run[];
  readonly builds: Build[];
  readonly templates: Templates;
  readonly conditions: Conditions;
  readonly rules: MetadataLines;

  constructor(
    readonly track: Track,
    readonly around: Surroundings,
  ) {
    this.runs = [...track.runs.values()];
    this.builds = this.runs.flatMap(({ builds }) => builds);
    this.conditions = around.conditions;
    const texts = [
      ...this.runs.flatMap(tagsOf),
      ...this.builds.flatMap(({ args, env }) => Object.values({ ...args, ...env })),
    ];
    this.templates = new Templates(around.versions, shortLengthIn(texts));
    const publications = this.runs.flatMap((run) => run.publications);
    this.rules = tagRulesFor({
      ...around,
      templates: this.templates,
      tags: this.observed((run) => tagsOf(run).filter(isKnown)),
      stated: publications.flatMap(({ rules }) => rules.toReversed()),
    });
  }

  versionIn = (sample: Sample): string => tagsBy(this.rules, sample, this.templates)?.[0] ?? gitTagOf(sample.trigger);

  /** What each sample's run had. */
  observed<Value>(read: (run: Run) => Value): Map<Sample, Value> {
    return new Map([...this.track.runs].map(([sample, run]) => [sample, read(run)]));
  }

  /** The text may hold the samples' values. */
  lacks(text: string): void {
    this.gaps.push(inWords(text, this.around.versions));
  }
}
