// The fields that say where and how an image is published.
import { hostOfImage } from "../../../hosts/registry/client.ts";
import { isKnown } from "../../../projects/shell/unknown.ts";
import { expression } from "../../../projects/workflows/expressions.ts";
import { isPullRequest } from "../../specs/trigger.ts";
import { gitTagOf } from "../../tags/occasion.ts";
import type { Sample } from "../replay/samples.ts";
import { startsWithVariable } from "../replay/symbols.ts";
import type { Draft } from "./draft.ts";
import { hasDockerfileByPlatform, platformsOf, recipeKey } from "./tracks.ts";
import { templateFor } from "./values.ts";

interface Name {
  line: string;
  /** It is always used, and in no hub that people browse, so it can hold the records and the cache. */
  canBeWorkedIn: boolean;
}

const PUBLIC_HUB = /^(docker\.io|quay\.io|public\.ecr\.aws)$/;

/** `undefined` where it holds for all of them. */
function enableAmong(draft: Draft, wanted: Sample[], all: Sample[]): string | undefined {
  const others = all.filter((sample) => !wanted.includes(sample));
  return draft.conditions.enableFor(wanted, others);
}

function nameFor(draft: Draft, name: string, samples: Sample[]): Name[] {
  const [template] = samples.flatMap((sample) => draft.templates.candidatesFor(name, sample));
  if (!template) {
    draft.lacks(`The name ${name} is left out: only a run knows it. Write it into "names".`);
    return [];
  }
  const enable = enableAmong(draft, samples, [...draft.track.runs.keys()]);
  const line = enable ? `name=${template},enable=${enable}` : template;
  return [{ line, canBeWorkedIn: !enable && !PUBLIC_HUB.test(hostOfImage(name)) && !startsWithVariable(name) }];
}

function environmentFor(draft: Draft): string | object | undefined {
  const environments = draft.observed(({ publications }) => publications.at(-1)?.step.job.environment || undefined);
  const named = new Map([...environments].filter(([, name]) => name));
  if (!named.size) return undefined;
  const name = templateFor(named, draft)?.replace(/^\{\{(branch|ref_name)\}\}$/, expression("github.ref_name"));
  if (!name || /(?<!\$)\{\{/.test(name))
    return void draft.lacks(`It is published outside the environment ${[...named.values()][0]}.`);
  const all = [...environments.keys()];
  const isForReleases = all.every((sample) => named.has(sample) === Boolean(gitTagOf(sample.trigger)));
  if (isForReleases && !name.includes("${{")) return name;
  return { name, enable: enableAmong(draft, [...named.keys()], all) };
}

/** GHCR needs no secret, so any job can work there. */
const rankOf = ({ line, canBeWorkedIn }: Name) => Number(canBeWorkedIn) * (line.startsWith("ghcr.io/") ? 2 : 1);

export function destinationFor(draft: Draft) {
  const names = [...draft.track.names].flatMap(([name, samples]) => nameFor(draft, name, samples));
  const [first, ...others] = names.sort((a, b) => rankOf(b) - rankOf(a));
  if (!first) return { push: false };
  const isByPlatform = draft.runs.some(
    (run) => new Set(run.builds.map(recipeKey)).size > 1 && !hasDockerfileByPlatform(run),
  );
  if (isByPlatform) draft.lacks('Its platforms come from different contexts or targets, so it has "push": false.');
  const environment = environmentFor(draft);
  const { owner = "{{owner}}", name } = draft.around.home;
  return {
    names: [first, ...others].map(({ line }) => line),
    working_registry: environment || !first.canBeWorkedIn ? `ghcr.io/${owner}/${name}/builds`.toLowerCase() : undefined,
    environment,
    push: isByPlatform ? false : undefined,
  };
}

export function platformsFor(draft: Draft): string[] | undefined {
  const isLinux = (platform: string) => isKnown(platform) && platform.startsWith("linux/");
  const foreign = draft.runs.flatMap(platformsOf).find((platform) => !isLinux(platform));
  if (foreign) draft.lacks(`The platform ${foreign} is left out.`);
  // Their order means nothing, so every event gets that of the first.
  const order = [...new Set(draft.runs.flatMap(platformsOf))].filter(isLinux);
  const observed = draft.observed((run) => order.filter((each) => platformsOf(run).includes(each)).join(","));
  const template = templateFor(observed, draft);
  if (!template) return undefined;
  return template.includes("${{") ? [template] : template.split(",");
}

export function signingFor(draft: Draft): object | true | undefined {
  const signatures = [...draft.observed(({ signature }) => signature)].filter(
    ([{ trigger }]) => !isPullRequest(trigger),
  );
  const signed = signatures.filter(([, signature]) => signature);
  const { key, secrets } = signed[0]?.[1] ?? {};
  if (!secrets) return undefined;
  const isInService = key && /^(?!env:)\w+:\/\//.test(key) && draft.templates.isGeneral(key);
  if (key && !isInService && !secrets.cosign_private_key)
    draft.lacks("It is signed with a key from a file. Pass that key as the secret cosign_private_key.");
  const samplesOf = (some: typeof signatures) => some.map(([sample]) => sample);
  const enable = enableAmong(draft, samplesOf(signed), samplesOf(signatures));
  if (!key && !enable) return true;
  return { key: key && (isInService ? key : "env://COSIGN_PRIVATE_KEY"), enable };
}
