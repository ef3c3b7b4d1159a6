import { limiter } from "../../core/system/parallel.ts";
import { type LateRun, lateRun, wouldGoBack } from "../../hosts/git/overtaken.ts";
import { openImage } from "../../hosts/registry/client.ts";
import { type Holder, holderOf } from "./holders.ts";

const MOST_NEWER_COMMITS = 50;

/** A reused image names the commit that first built it, so the newer commits' own tags tell which one put it there. */
async function commitBehind(holder: Holder, workingImage: string, late: LateRun): Promise<string | undefined> {
  const tip = await late.bench.fetch(`refs/heads/${late.branch}`, "history");
  const newerCommits = (await late.bench.ask(["rev-list", `${tip}`, `^${late.commit}`]))?.split("\n") ?? [];
  const repository = openImage(workingImage);
  const tags = new Set(await repository.tags());
  for (const commit of newerCommits.filter((each) => tags.has(each)).slice(0, MOST_NEWER_COMMITS)) {
    if ((await repository.manifest(commit))?.digest === holder.digest) return commit;
  }
  return holder.revision;
}

/** Keeps a run whose branch has moved on from taking the branch's tags back. */
export class BranchHistory {
  private lateRun?: Promise<LateRun | undefined>;
  /** All questions share one repository to fetch into. */
  private readonly inTurn = limiter(1);

  constructor(private readonly allowRollback: boolean) {}

  /** Why the tag has to stay where it is, if it has. */
  async objectionTo(image: string, tag: string, workingImage: string): Promise<string | undefined> {
    this.lateRun ??= lateRun({ allowRollback: this.allowRollback });
    const late = await this.lateRun;
    const holder = late && (await holderOf(image, tag));
    if (!late || !holder) return undefined;
    return this.inTurn(async () => wouldGoBack(late, await commitBehind(holder, workingImage, late)));
  }
}
