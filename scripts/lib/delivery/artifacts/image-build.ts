// Artifactory keeps an image as files: a folder for each tag, and one for each manifest that has none.
import { basename } from "node:path";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { originOf } from "../../core/system/http.ts";
import { mapLimited } from "../../core/system/parallel.ts";
import { addProperties, filesIn, linkTo, newBuild, publishBuild } from "../../hosts/jfrog/artifactory.ts";
import { connectJfrog, type JfrogOptions } from "../../hosts/jfrog/client.ts";
import { openImage } from "../../hosts/registry/client.ts";
import { imageTag } from "../../images/docker/names.ts";

interface Options extends Omit<JfrogOptions, "jfUrl"> {
  image: string;
  tag: string;
  jfUrl?: string;
  jfBuildName: string;
  jfBuildId?: string;
  dryRun: boolean;
}

export async function recordImage(options: Options) {
  const [, host, repository, name] = /^([^/]+)\/([^/]+)\/([^@:]+)/.exec(options.image) ?? [];
  if (!name) throw new UsageError(`--image must be host/repository/name, got ${JSON.stringify(options.image)}.`);
  const tag = imageTag(options.tag);
  const build = newBuild({ ...options, version: tag });
  const [outputs, subject] = [{ "jf-build-id": build.number }, `${name}:${tag} as ${build.name}:${build.number}`];
  if (options.dryRun) return { outputs, report: `Would record ${subject}.` };

  const jfrog = await connectJfrog({ ...options, jfUrl: options.jfUrl ?? originOf(host as string) });
  const { manifests = [] } = await openImage(`${host}/${repository}/${name}`).require(tag);
  // Older servers spell a digest's folder with two underscores.
  const folders = [tag, ...manifests.flatMap(({ digest }) => [digest, digest.replace(":", "__")])];
  const listed = await mapLimited(folders, 4, (folder) => filesIn(jfrog, `${repository}/${name}/${folder}`));
  if (!listed[0]?.length)
    throw new Failure(`Artifactory has no files in ${repository}/${name}/${tag}. Push to a local repository.`);
  await mapLimited(listed.flat(), 4, ({ address }) => addProperties(jfrog, address, linkTo(build)));
  const artifacts = listed.flat().map(({ address, sums }) => ({
    name: basename(address),
    path: address.slice(`${repository}/`.length),
    originalDeploymentRepo: repository,
    ...sums,
  }));
  await publishBuild(jfrog, build, [{ id: `${name}:${tag}`, type: "docker", artifacts }]);
  return { outputs, report: `Recorded ${subject}.` };
}
