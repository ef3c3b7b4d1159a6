// What a run leaves in the registry for later runs to read.
import { BASES, BUILT, CACHE, FRESH } from "../keys/records.ts";
import { commitRecord } from "../publishing/commit-records.ts";
import { lastBuildTag } from "../specs/spec.ts";
import { recordingOf, type Work } from "./work.ts";

/** What the platforms' builds have left. */
export interface Parts {
  digests: string[];
  bases: Record<string, string>;
  hasLostCache: boolean;
}

/** What a later run has to know to reuse the index, or its cache. */
export function recordAnnotations(work: Work, { bases, hasLostCache }: Parts): Record<string, string> {
  const recording = recordingOf(work);
  if (!recording) return {};
  const now = new Date().toISOString();
  const { id, freshSince } = recording.cache;
  const digests = Object.entries(bases).map(([name, reference]) => [name, reference.split("@")[1]]);
  // A build that bypassed the cache and did not replace it has left an older one there.
  const isCacheAsFresh = freshSince !== undefined || (work.spec.cache.access !== "read" && !hasLostCache);
  return {
    ...recording.record?.annotations,
    [BUILT]: now,
    [FRESH]: freshSince ?? now,
    ...(isCacheAsFresh && { [CACHE]: id }),
    ...(digests.length > 0 && { [BASES]: JSON.stringify(Object.fromEntries(digests)) }),
  };
}

/** The tags that only Slipway reads. */
export function bookkeepingTags({ spec, verdict }: Work, digest: string): string[] {
  const workingTags = spec.names.includes(spec.workingImage) ? spec.tags : [];
  const tags = [verdict.kind === "build" ? verdict.recording?.record?.tag : verdict.existing.recordTag];

  const hasOwnRevision = spec.labels.own.some((label) => label.startsWith("org.opencontainers.image.revision="));
  const namesItsCommit =
    verdict.kind === "build" && !spec.source.sourceRef && !spec.source.sourceRepo && !hasOwnRevision;
  const hasCommitTag = workingTags.some(({ name }) => name === spec.commit);
  // The commit's tag may move later, and a version has to be known for this commit's for ever.
  const needsWitness = spec.tags.some(({ kind }) => kind === "version" || (kind === "branch" && !hasCommitTag));
  if (needsWitness && !namesItsCommit) tags.push(commitRecord(spec.commit, digest));

  const isFoundByBranch = workingTags.some(({ kind, name }) => kind === "branch" && spec.earlierTags.includes(name));
  const hasWrittenCache = verdict.kind === "build" && verdict.recording !== undefined && spec.cache.access !== "read";
  if (hasWrittenCache && !isFoundByBranch) tags.push(lastBuildTag(spec.cache));
  return tags.filter((tag) => tag !== undefined);
}
