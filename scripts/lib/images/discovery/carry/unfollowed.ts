// The workflows that may publish an image in a way that was not followed. None of them may go unmentioned.
import { textAt } from "../../../core/files/data.ts";
import { isWorkflow, usersIn } from "../../../projects/workflows/addresses.ts";
import { eventsOf } from "../../../projects/workflows/events.ts";
import type { Replay } from "../replay/replay.ts";
import type { Workflow } from "../replay/walker.ts";
import { rebuildsEarlierRelease } from "./publications.ts";

const SIGNS_IN = /login-action|podman-login|ecr-login|docker (login|push)|\bjib\b|--push\b|"push":true/i;
const GIVES_AN_ACTION_A_PASSWORD = /"(docker|quay|ghcr|registry)[\w-]*(password|token)":/;
const USES_IMAGE_ACTION = /"uses":"[^"]*(docker|container|image)/i;
const BUILDS = /docker (buildx )?(build|bake|push)|build-push|bake-action|buildah|goreleaser|\b(ko|make)\b/;
const MAY_WRITE = /"secrets":|"packages":"write"|docker|image|container/i;

/** A call that is given no secret and no right cannot publish. */
export function unreadCalls(workflow: Workflow | undefined): string[] {
  if (!workflow) return [];
  const { document, unread } = workflow;
  const surroundings = JSON.stringify({ ...(document as object), jobs: undefined, path: workflow.path });
  const mayWrite = usersIn(document).some(
    ({ uses, holder }) => isWorkflow(uses) && MAY_WRITE.test(JSON.stringify(holder) + surroundings),
  );
  const calls = unread.map(({ source, path, ref }) => `${source}/${path}@${ref}`).filter(isWorkflow);
  return mayWrite ? [...new Set(calls)].map((call) => `It calls ${call}, which init could not read.`) : [];
}

/** Its name may be all that tells, where a tool such as Nix or Bazel does the work. */
function isNamedForImages({ document }: Workflow): boolean {
  const name = textAt(document, "name") ?? "";
  return /\b(publish|push|release)/i.test(name) && /\b(images?|containers?|docker)\b/i.test(name);
}

function usesRegistry({ text }: Workflow): boolean {
  const isOnlyForCharts = /helm (registry|push)/.test(text) && !BUILDS.test(text);
  const mayPushByAction = text.includes('"packages":"write"') && USES_IMAGE_ACTION.test(text);
  return !isOnlyForCharts && (SIGNS_IN.test(text) || GIVES_AN_ACTION_A_PASSWORD.test(text) || mayPushByAction);
}

/** Such a one is judged with its caller, whose text holds its own. */
function isOnlyCalled({ path, document }: Workflow, { workflows }: Replay): boolean {
  const hasOwnTrigger = Object.keys(eventsOf(document)).some((event) => !/^workflow_(call|dispatch)$/.test(event));
  const isCaller = (other: Workflow) => other.path !== path && other.text.includes(`/${path}`);
  return !hasOwnTrigger && [...workflows.values()].some(isCaller);
}

/** For a workflow that is not carried over. Empty where it has nothing to do with publishing. */
export function whyNotCarried(workflow: Workflow, replay: Replay): string[] {
  const isOwn = ({ step }: { step: { job: { workflow: string } } }) => step.job.workflow === workflow.path;
  if (isOnlyCalled(workflow, replay)) return [];
  const publishing = replay.ledgers.filter(({ publications }) => publications.some(isOwn));
  if (publishing.length && rebuildsEarlierRelease(workflow.path, publishing))
    return ["It rebuilds an earlier release, and Slipway builds only the event's commit."];
  if (publishing.some(({ sample }) => sample.trigger.event !== "workflow_dispatch"))
    return ["Another workflow pushes each of its tags too, and is carried over in its place."];
  if (publishing.length) return ["It publishes only when a person starts it, and is not carried over."];
  const unread = unreadCalls(workflow);
  if (unread.length) return unread;
  const signsIn = replay.ledgers.some(({ signIns }) => signIns.some((each) => isOwn(each) && each.password));
  const isForPullRequests = Object.keys(eventsOf(workflow.document)).every((event) => event.startsWith("pull_request"));
  const isSuspect =
    (!isForPullRequests && (usesRegistry(workflow) || isNamedForImages(workflow))) ||
    (signsIn && BUILDS.test(workflow.text));
  return isSuspect ? ["It seems to use a registry, and init could not tell what it publishes."] : [];
}
