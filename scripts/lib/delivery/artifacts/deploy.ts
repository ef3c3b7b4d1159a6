import { basename, extname, resolve } from "node:path";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { code, table } from "../../core/messages/markdown.ts";
import { columns, listSome } from "../../core/messages/words.ts";
import { mapLimited } from "../../core/system/parallel.ts";
import {
  addProperties,
  type Checksums,
  linkTo,
  newBuild,
  publishBuild,
  storedSha256,
  upload,
} from "../../hosts/jfrog/artifactory.ts";
import { connectJfrog, type JfrogOptions } from "../../hosts/jfrog/client.ts";
import { type Makers, readMakers } from "./collect.ts";
import { checksums, requireFiles } from "./folder.ts";
import { type Route, type RouteOptions, routeFiles, TYPES } from "./routes.ts";

interface Options extends JfrogOptions, RouteOptions {
  jfBuildId?: string;
  jfRepositories: Record<string, string>;
  legsFile?: string;
  overwrite: boolean;
  parallel: number;
  dryRun: boolean;
}

interface Placed extends Route {
  file: string;
  repository: string;
  /** The repository and the path. */
  address: string;
}

async function place(makers: Makers, options: Options): Promise<Placed[]> {
  const unknown = Object.keys(options.jfRepositories).find((key) => !TYPES.some((type) => type === key));
  if (unknown) throw new UsageError(`jf-repositories has no type ${unknown}. The types are ${TYPES.join(", ")}.`);
  const seen = new Map<string, string>();
  return [...(await routeFiles(requireFiles(options.source), makers, options))].map(([file, route]) => {
    const repository = options.jfRepositories[route.type] ?? `${options.jfProject}-${route.type}-dev-local`;
    const address = `${repository}/${route.path}`;
    // A package names its own path, and must not name one in another repository.
    if (address.split("/").some((part) => /^\.{0,2}$/.test(part)))
      throw new Failure(`${address} is no valid path.`, { file });
    const rival = seen.getOrInsert(address, file);
    if (rival !== file) throw new Failure(`${rival} and ${file} would both become ${address}.`);
    return { ...route, file, repository, address };
  });
}

/** One for each leg. */
function modulesOf(artifacts: (Placed & { sums: Checksums })[], makers: Makers, { jfBuildName, version }: Options) {
  const legOf = ({ file }: Placed) => (makers.get(file) ?? makers.get(file.replace(/\.asc$/, "")))?.[0]?.name;
  return [...Map.groupBy(artifacts, legOf)].map(([leg, own]) => ({
    id: [jfBuildName, leg, version].filter(Boolean).join(":"),
    type: "generic",
    artifacts: own.map(({ path, repository, sums }) => ({
      name: basename(path),
      type: extname(path).slice(1),
      path,
      originalDeploymentRepo: repository,
      ...sums,
    })),
  }));
}

export async function deploy(options: Options) {
  const makers = await readMakers(options.legsFile);
  const placed = await place(makers, options);
  const build = newBuild(options);
  if (options.dryRun) {
    const report = columns(
      placed.map(({ file, address }) => [`Would upload ${file}`, address]),
      "",
    );
    return { outputs: { uploaded: [], skipped: [], "jf-build-id": build.number }, report };
  }

  const jfrog = await connectJfrog(options);
  const artifacts = await mapLimited(placed, options.parallel, async (each) => {
    const [sums, stored] = [
      await checksums(resolve(options.source, each.file), "md5", "sha1", "sha256"),
      await storedSha256(jfrog, each.address),
    ];
    return {
      ...each,
      sums,
      state: stored === undefined ? "uploaded" : stored === sums.sha256 ? "skipped" : "replaced",
    };
  });
  const addresses = (...states: string[]) =>
    artifacts.filter(({ state }) => states.includes(state)).map(({ address }) => address);
  if (addresses("replaced").length && !options.overwrite)
    throw new Failure(
      `Artifactory has other content at ${listSome(addresses("replaced"), 5)}. Nothing was uploaded. Raise the version, or pass overwrite.`,
    );

  const ofBuild = linkTo(build);
  await mapLimited(artifacts, options.parallel, ({ state, file, address, sums, properties }) =>
    // Artifactory links a file to a build by these properties, so one that is skipped needs them as well.
    state === "skipped"
      ? addProperties(jfrog, address, { ...properties, ...ofBuild })
      : upload(jfrog, resolve(options.source, file), address, sums, { ...properties, ...ofBuild }),
  );
  await publishBuild(jfrog, build, modulesOf(artifacts, makers, options));
  return {
    outputs: {
      uploaded: addresses("uploaded", "replaced"),
      skipped: addresses("skipped"),
      "jf-build-id": build.number,
    },
    report: columns(
      artifacts.map(({ state, address }) => [state, address]),
      "",
    ),
    summary: () =>
      table(
        ["Artifact", "Result"],
        artifacts.map(({ state, address }) => [code(address), state]),
      ),
  };
}
