// https://doc.rust-lang.org/cargo/commands/cargo-publish.html
import { Failure, messageOf, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { isFirstAttempt } from "../../core/script/event.ts";
import { mustRun } from "../../core/system/process.ts";
import type { Publication, PublishOptions } from "./publication.ts";

interface Crate {
  name: string;
  version: string;
  manifest_path: string;
  /** The registries that it may go to; `null` for any. */
  publish: string[] | null;
  dependencies: { name: string; kind: string | null; path?: string; req: string }[];
}

/** Each after those that it needs. Cargo leaves out a test's dependency that has no version. */
function inOrder(crates: Crate[]): Crate[] {
  const waitsFor = (crate: Crate, { name }: Crate) =>
    crate.dependencies.some((each) => each.path && each.name === name && (each.kind !== "dev" || each.req !== "*"));
  const ready = crates.filter((crate) => !crates.some((other) => other !== crate && waitsFor(crate, other)));
  if (crates.length && !ready.length)
    throw new Failure(`${crates.map(({ name }) => name).join(", ")} need each other, so none can be published first.`);
  return crates.length ? [...ready, ...inOrder(crates.filter((crate) => !ready.includes(crate)))] : [];
}

export async function publication({ version, cargoToken }: PublishOptions): Promise<Publication> {
  const metadata = await mustRun(["cargo", "metadata", "--no-deps", "--format-version=1"], { quiet: true });
  const crates = (JSON.parse(metadata).packages as Crate[]).filter(({ publish }) => publish?.length !== 0);
  if (!crates.length) throw new Failure("publish-crates is given, and every crate has publish = false.");
  const unstamped = crates.find((crate) => crate.version !== version);
  if (unstamped)
    throw new UsageError(`Its version is not ${version}. Run \`slipway release-train stamp\` first.`, {
      file: unstamped.manifest_path,
    });

  const actions = inOrder(crates).map(({ name, publish }) => {
    const [registry = "crates-io"] = publish ?? [];
    const owner = registry === "crates-io" ? "REGISTRY" : `REGISTRIES_${registry.toUpperCase().replaceAll("-", "_")}`;
    // The stamp is not committed.
    const command = ["cargo", "publish", "--allow-dirty", `--package=${name}`];
    return { command, env: cargoToken ? { [`CARGO_${owner}_TOKEN`]: cargoToken } : {} };
  });
  return {
    actions,
    async carryOut(perform) {
      for (const action of actions) {
        await perform(action).catch((error) => {
          // An earlier attempt may have got this far. On the first, it is another commit's.
          if (isFirstAttempt() || !/already (exists|uploaded)/.test(messageOf(error))) throw error;
          log.warning(`${messageOf(error)} It is taken for an earlier attempt's.`);
        });
      }
    },
  };
}
