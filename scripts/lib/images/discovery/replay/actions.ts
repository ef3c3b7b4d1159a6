// The actions that are known by their names.
import { WORKSPACE } from "../../../projects/shell/disk.ts";
import type { ActionResult, Step } from "../../../projects/workflows/followers.ts";
import { download, upload } from "./artifacts.ts";
import { bakeAction, bakeListing } from "./bake.ts";
import {
  type Action,
  buildah,
  buildPush,
  githubBuilder,
  likeABuilder,
  mergeAction,
  pushToRegistry,
} from "./build-actions.ts";
import { inTodaysInputs } from "./first-metadata.ts";
import { githubScript } from "./github-script.ts";
import { followGoreleaser } from "./goreleaser.ts";
import { HELPER_ACTIONS } from "./helper-actions.ts";
import { metadataAction } from "./metadata.ts";
import { tagMadeBy } from "./own-release.ts";
import { pathIn } from "./paths.ts";
import { RELEASE_TOOL, releaseOutputs } from "./release-tools.ts";
import type { Setting } from "./scripts.ts";
import { VALUE_ACTIONS } from "./value-actions.ts";

const GORELEASER = "goreleaser/goreleaser-action";

const ACTIONS: [uses: RegExp, action: Action][] = [
  [/\/build-push-action$/, buildPush],
  [/^docker\/metadata-action$/, metadataAction],
  [/ghaction-docker-meta$/, (step, engine, trigger) => metadataAction(inTodaysInputs(step), engine, trigger)],
  [/\/bake-action$/, bakeAction],
  [/\/bake-action\/subaction\//, bakeListing],
  [/^docker\/github-builder(-experimental)?\//, githubBuilder],
  [/^redhat-actions\/buildah-build$/, buildah],
  [/^redhat-actions\/push-to-registry$/, pushToRegistry],
  [/docker-manifest(-create)?-action$|tag-push-action$/, mergeAction],
  [/^actions\/upload-artifact$/, upload],
  [/^actions\/download-artifact$/, download],
  [/^actions\/github-script$/, githubScript],
  ...HELPER_ACTIONS,
  ...VALUE_ACTIONS,
];

const actionFor = (name: string) => ACTIONS.find(([pattern]) => pattern.test(name))?.[1];

export function isKnownAction(uses: string): boolean {
  const name = uses.toLowerCase().replace(/@.*/, "");
  return name === GORELEASER || RELEASE_TOOL.test(name) || actionFor(name) !== undefined;
}

function goreleaserAction(step: Step, setting: Setting): ActionResult {
  const words = step.inputs.args?.match(/\S+/g) ?? [];
  const env = new Map(Object.entries(step.wholeEnv));
  const folder = pathIn(setting.engine, WORKSPACE, step.inputs.workdir ?? ".");
  if (words.length) followGoreleaser(words, { ...setting, step, env, folder });
  return {};
}

/** `releasedTag` is the one that a release tool makes in this run, if any. */
export function followAction(step: Step, setting: Setting, releasedTag: string): ActionResult | undefined {
  const { engine } = setting;
  const name = step.uses?.toLowerCase() ?? "";
  if (name === GORELEASER) return goreleaserAction(step, setting);
  const result = (actionFor(name) ?? likeABuilder)(step, engine, setting.history);
  if (!result) engine.leave(step);
  const tag = tagMadeBy(step);
  if (tag) engine.ledger.madeTags.push({ tag, doubt: step.doubt });
  return RELEASE_TOOL.test(name) ? { outputs: releaseOutputs(releasedTag) } : result;
}
