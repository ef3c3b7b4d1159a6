// Decides what has to be built, and tags what has not.
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { listSome } from "../../core/messages/words.ts";
import { defaultBranchOf, readEvent } from "../../core/script/event.ts";
import { mapLimited } from "../../core/system/parallel.ts";
import { Repository } from "../../hosts/git/repository.ts";
import { type Manifest, openImage } from "../../hosts/registry/client.ts";
import { commitTag, mayPush } from "../building/prepare.ts";
import { imageOf, imageTag } from "../docker/names.ts";
import { unlessUnresolvedLater } from "../dockerfile/unresolved.ts";
import { hashOf, Keys, keyOf } from "../keys/keys.ts";
import { differences, KEY, PARTS, readRecord, recordTags } from "../keys/records.ts";
import type { ChangeOptions } from "../plan/change.ts";
import { makePlan, type Plan } from "../plan/plan.ts";
import { reasonsIn } from "../plan/plan-report.ts";
import { basesOf, type Target } from "../plan/target.ts";
import type { StartOptions } from "./inputs.ts";
import { platformsOf } from "./platforms.ts";
import { tagger } from "./tagging.ts";
import type { Outcome, Work } from "./work.ts";

export type Options = StartOptions & ChangeOptions & { tag?: string };

/** Names an image that has no registry. */
const LOCAL = "localhost";

/** With reuse, an image stands on the base that has its key, so that is found or built too. */
function wanted({ decisions }: Plan, withBases: boolean): Map<Target, string | undefined> {
  const images = decisions.filter(({ target }) => target.section === "images");
  const chosen = new Map(
    images.flatMap((each) =>
      each.reasons.length ? [[each.target, reasonsIn(each)] as [Target, string | undefined]] : [],
    ),
  );
  for (const target of withBases ? chosen.keys() : []) {
    for (const { target: base } of images)
      if (basesOf(target).includes(base.name) && !chosen.has(base)) chosen.set(base, undefined);
  }
  return chosen;
}

async function whyNew(work: Work, parts: Record<string, string>): Promise<string> {
  const repository = openImage(work.image);
  const earlier =
    (await repository.manifest(imageTag(work.tag ?? ""))) ??
    (await repository.manifest(imageTag(defaultBranchOf() ?? "main")));
  const changed = differences(parts, earlier);
  if (!changed) return "it has no earlier record";
  return changed.length
    ? `changed since its last record: ${listSome(changed, 5)}`
    : "no record of these inputs counts here";
}

/** The recorded index; or else the work is told what to record, and why there is nothing yet. */
async function lookUp(work: Work, target: Target, keys: Keys, options: Options): Promise<Manifest | undefined> {
  const inputs = await keys.of(target);
  const suites = await unlessUnresolvedLater(() => keys.suitesOf(target));
  if (typeof inputs === "string" || suites === undefined) {
    work.why = `it has no key: ${typeof inputs === "string" ? inputs : "its suites cannot be read"}`;
    return undefined;
  }
  const { smoke, tests, reference_image } = target.fields;
  const checks = hashOf(smoke, tests, suites, reference_image, options.scan);
  const key = keyOf(inputs, work.platforms);
  const parts = { ...inputs.parts, "its platforms": `${work.platforms}`, "its checks": checks.slice(0, 8) };
  work.pins = inputs.pins;
  work.record = {
    tag: recordTags(key, checks).at(-1) as string,
    annotations: { [KEY]: key, [PARTS]: JSON.stringify(parts) },
  };

  // What was built for every platform will do for a pull request that asks for fewer.
  const keysThatDo = new Set([key, keyOf(inputs, platformsOf(target.fields, options))]);
  const candidates = [...keysThatDo].flatMap((each) =>
    recordTags(each, checks).map((tag) => ({ ...options, ...work, key: each, tag })),
  );
  try {
    const records = await Promise.all(candidates.map((each) => readRecord(openImage(work.image), each)));
    const found = records.find((record) => typeof record === "object");
    if (!found) work.why = records.find((record) => typeof record === "string") ?? (await whyNew(work, parts));
    // This job is signed in to the shared registry alone. Pushing what is there already tells whether it could tag.
    if (found && target.fields.registry && !options.dryRun) await openImage(work.image).put(found.digest, found);
    return found;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    work.why = `its records are out of reach: ${error.message}`;
    return undefined;
  }
}

async function worksOf(plan: Plan, options: Options): Promise<Map<Target, Work>> {
  const [event, commit, mayBePushed] = [readEvent(), await commitTag(undefined), mayPush(options.push)];
  const only = event.name?.startsWith("pull_request") ? options.pullRequestPlatforms : [];
  // A merge queue's branch is gone in a minute, and would leave its tag behind.
  const tag = event.name === "merge_group" ? commit : plan.tag;
  const works = [...wanted(plan, options.reuse && mayBePushed)].map(([target, why]): [Target, Work] => {
    const { name, fields } = target;
    const registry = (fields.registry as string | undefined) || options.registry;
    const hasRegistry = Boolean(registry || process.env.GITHUB_REPOSITORY);
    const image = imageOf({ registry: hasRegistry ? registry : LOCAL, imageName: name });
    const all = platformsOf(fields, options);
    const platforms = all.some((each) => only.includes(each)) ? all.filter((each) => only.includes(each)) : all;
    const place = { name, image, fields, platforms, push: mayBePushed && hasRegistry, commit, bases: {}, pins: {} };
    return [target, why ? { ...place, tag, why } : { ...place, why: "another image is built on it" }];
  });
  return new Map(works);
}

export async function start(options: Options, check: (works: Work[]) => void = () => {}) {
  if (options.all && options.tag) throw new UsageError("--all builds every image and --tag releases one. Keep one.");
  const event = readEvent();
  const plan = await makePlan({ ...options, tag: options.tag ?? (options.all ? undefined : event.tag) }, event);
  if (plan.decisions.some(({ target, reasons }) => target.section === "groups" && reasons.length))
    log.notice("Groups are planned too, and only images are built. plan gives groups_matrix_json.");
  const works = await worksOf(plan, options);
  const recorded = new Map<Work, Manifest>();
  const pushed = [...works].filter(([, { push }]) => push);
  if (options.reuse && pushed.length) {
    const keys = await Keys.open(await Repository.require(), plan.catalog, options.salt);
    await mapLimited(pushed, 16, async ([target, work]) => {
      const index = await lookUp(work, target, keys, options);
      if (index) recorded.set(work, index);
    });
  }

  const referenceOf = (work: Work) => (recorded.has(work) ? `${work.image}@${recorded.get(work)?.digest}` : null);
  const byName = new Map([...works.values()].map((work) => [work.name, work]));
  // A base is worth building only for an image that is.
  const due = new Set([...works.values()].filter((work) => work.tag && !recorded.has(work)));
  for (const work of due) {
    for (const base of (work.fields.depends_on ?? []).flatMap((name) => byName.get(name) ?? [])) {
      work.bases[base.name] = referenceOf(base);
      if (!recorded.has(base)) due.add(base);
    }
  }
  check([...due]);

  const tag = tagger(options);
  const reused = await mapLimited(
    [...recorded].filter(([work]) => work.tag),
    8,
    async ([work, index]): Promise<Outcome> => {
      const outcome = { name: work.name, digest: index.digest, reference: `${referenceOf(work)}` };
      return {
        ...outcome,
        status: "reused",
        tags: await tag(work, index),
        why: "these inputs were built and checked before",
      };
    },
  );
  const settled = new Set([...due, ...reused].map(({ name }) => name));
  const skipped = plan.decisions.flatMap(({ target: { section, name } }): Outcome[] =>
    section === "images" && !settled.has(name)
      ? [{ name, status: "skipped", tags: [], why: "the change does not affect it" }]
      : [],
  );
  return { plan, due: [...due], outcomes: [...reused, ...skipped] };
}
