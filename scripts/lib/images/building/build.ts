import { Failure } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { mustRun } from "../../core/system/process.ts";
import { withRegistry } from "../docker/cli.ts";
import { type Invocation, invocationOf } from "./invocation.ts";
import type { BuildRequest } from "./request.ts";

export interface Built {
  /** Empty where nothing was pushed. */
  digest: string;
  /** The name by which it can be run. */
  reference: string;
  /** The cache was to be written, and the registry still has the one from before. */
  hasLostCache: boolean;
  report: string;
}

/** What a dry run gives. */
export async function describeBuild(request: BuildRequest): Promise<Built> {
  const { command } = await invocationOf(request);
  const report = `Would run: ${command.map((word) => Bun.$.escape(word)).join(" ")}`;
  return { digest: "", reference: "", hasLostCache: false, report };
}

function cacheErrorIn(output: string): string | undefined {
  const [, step] = /^(#\d+) exporting cache/m.exec(output) ?? [];
  return step && new RegExp(`^${step} ERROR: (.*)`, "m").exec(output)?.[1];
}

async function pushedDigest({ command, resultFile, bakeTarget }: Invocation, stdout: string): Promise<string> {
  let digest = /sha256:\w{64}$/.exec(stdout)?.[0];
  if (command[0] !== "ko") {
    const metadata = await Bun.file(resultFile).json();
    digest = (bakeTarget ? metadata[bakeTarget] : metadata)?.["containerimage.digest"];
  }
  if (!digest) throw new Failure(`${command[0]} succeeded but named no digest.`);
  return digest;
}

/** Builds for one platform, and pushes by digest or else loads into Docker. */
export async function buildImage(request: BuildRequest): Promise<Built> {
  const { image, platform, archive, onOutput } = request;
  const invocation = await invocationOf(request);
  const { stdout, output } = await withRegistry(invocation.command, {
    cwd: invocation.cwd,
    env: invocation.env,
    onOutput,
  });
  for (const stage of invocation.refreshes ?? []) request.freshStages?.add(stage);
  const cacheError = cacheErrorIn(output);
  if (cacheError) log.warning(`The image is pushed, but its build cache is not: ${cacheError}`);

  if (request.push) {
    const digest = await pushedDigest(invocation, stdout);
    const reference = `${image}@${digest}`;
    return { digest, reference, hasLostCache: Boolean(cacheError), report: `Pushed ${reference} for ${platform}.` };
  }
  const reference = `${image}:${request.localTag}`;
  if (request.source.mode === "ko") await mustRun(["docker", "load", `--input=${invocation.resultFile}`]);
  if (archive) await mustRun(["docker", "save", `--output=${archive}`, reference]);
  return {
    digest: "",
    reference,
    hasLostCache: false,
    report: `Built ${reference} for ${platform}. Nothing was pushed.`,
  };
}
