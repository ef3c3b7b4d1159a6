// https://docs.docker.com/reference/compose-file/build/
import { shortNameOf } from "../../dockerfile/references.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { asideFolder, asideName } from "../aside.ts";
import { treeOf } from "../documents.ts";
import { folderOf, type Reading } from "../statement.ts";
import { buildsOf, filesIn, loadProject, type Project } from "./compose-project.ts";

const COMPOSE_FILE = /(?:^|\/)(?:docker-)?compose(?:[._-]([^/]+))?\.ya?ml$/;

const variantOf = (file: string) => COMPOSE_FILE.exec(file)?.[1] ?? "";

function readingOf(build: ReturnType<typeof buildsOf>[number], isForDevelopment: boolean): Reading {
  const { service, file, tags, profiles, isInline, platforms: _, ...recipe } = build;
  const origin = `${file}, service ${service}`;
  if (isInline) return { what: origin, why: "its Dockerfile is inline" };
  const [purpose, ...others] = profiles.map(asideName);
  if (purpose && others.every(Boolean)) return { what: recipe.dockerfile, why: `by its Compose profile, ${purpose}` };
  return {
    ...recipe,
    origin,
    trust: isForDevelopment ? "development" : "compose",
    // A tag without a namespace is only a local name.
    names: [...tags.filter((tag) => tag.includes("/")).map(shortNameOf), service],
    tags,
  };
}

export function composeImages(checkout: Checkout): Reading[] {
  const tree = treeOf(checkout);
  const files = checkout.files.paths.filter((path) => COMPOSE_FILE.test(path) && !asideFolder(checkout, path));
  // A variant, such as compose.prod.yaml, is laid over the folder's usual file.
  const stackOf = (file: string) => {
    const usual = filesIn(tree, folderOf(file));
    if (!variantOf(file)) return usual[0] === file ? usual : [file];
    return usual.includes(file) && usual.length > 1 ? [] : [...usual.filter((each) => !variantOf(each)), file];
  };
  const projects = new Map(files.map((file) => [file, loadProject(tree, stackOf(file))]));
  const isPartOfAnother = (file: string) =>
    [...projects].some(
      ([other, project]) =>
        !stackOf(other).includes(file) && project.files.includes(file) && !projects.get(file)?.files.includes(other),
    );

  const readingsOf = (file: string, project: Project): Reading[] => {
    const isOwn = (build: { file: string }) =>
      !variantOf(file) || build.file === file || !stackOf(file).includes(build.file);
    // An override often only switches to a stage for development, which is not what ships.
    const plain = buildsOf(loadProject(tree, [file])).filter(({ service }) =>
      asideName(project.services.get(service)?.target ?? ""),
    );
    const builds = [...(variantOf(file) ? [] : plain), ...buildsOf(project).filter(isOwn)];
    return [...project.unreadable, ...builds.map((build) => readingOf(build, Boolean(asideName(variantOf(file)))))];
  };
  return [...projects]
    .filter(([file]) => !isPartOfAnother(file))
    .flatMap(([file, project]) => readingsOf(file, project));
}
