import { textAt } from "../../core/files/data.ts";
import { isKnown } from "../../projects/shell/unknown.ts";
import { listed } from "../../projects/workflows/events.ts";
import type { Step } from "../../projects/workflows/followers.ts";
import { isNamePart } from "../docker/names.ts";
import { shortNameOf } from "../dockerfile/references.ts";
import { namesFor, slug } from "./guess.ts";
import { hasSymbol } from "./replay/symbols.ts";
import type { Statement } from "./statement.ts";

/** What tells an image from others of the same Dockerfile. */
function flavourOf(image: Statement, all: Statement[]): string {
  const twins = all.filter((other) => other !== image && other.dockerfile === image.dockerfile);
  const differing = Object.entries(image.args).filter(([name, value]) =>
    twins.some((twin) => twin.args[name] !== value && twin.target === image.target),
  );
  const values = differing.map(([, value]) => value).filter((value) => !value.includes("{{"));
  const platforms = (each: Statement) => listed(each.pipeline?.platforms);
  const isOnePlatform =
    platforms(image).length === 1 && twins.some((twin) => `${platforms(twin)}` !== `${platforms(image)}`);
  const platform = isOnePlatform ? [`${platforms(image)}`.replace(/^linux\/|^\$.*/, "")] : [];
  return twins.length ? [image.target ?? "", ...values, ...platform].join("-") : "";
}

/** Each image's name: the first that the repository gives it and no other image, or else one from its path. */
export function nameImages(images: Statement[], repositoryName: string): Map<Statement, string> {
  const stated = (image: Statement) =>
    image.names
      .filter((name) => isKnown(name) && !hasSymbol(name))
      .map((name) => (isNamePart(name) ? name : slug(name)))
      .filter(Boolean);
  const guessed = (image: Statement) =>
    namesFor(image.dockerfile, repositoryName).map((name) => slug(`${name}-${flavourOf(image, images)}`));
  const names = new Map<Statement, string>();
  const isFree = (name: string) => ![...names.values()].includes(name);
  const others = (image: Statement) => images.filter((other) => other !== image);
  for (const image of images) {
    const name = stated(image).find((each) => !others(image).some((other) => stated(other).includes(each)));
    if (name) names.set(image, name);
  }
  const unnamed = images.filter((image) => !names.has(image));
  for (const image of unnamed) {
    const isOwn = (name: string, at: number) =>
      isFree(name) && !unnamed.some((other) => other !== image && guessed(other)[at] === name);
    const [short = ""] = guessed(image);
    const numbered = images.map((_, at) => (at ? `${short}-${at + 1}` : short));
    names.set(image, guessed(image).find(isOwn) ?? (numbered.find(isFree) as string));
  }
  return names;
}

/** Where a script makes the tags, the leg of the matrix may still say what it builds. */
export const namesInMatrix = ({ job }: Step): string[] =>
  ["name", "image", "service", "component", "app"].flatMap((key) => textAt(job.matrix, key) ?? []).map(shortNameOf);
