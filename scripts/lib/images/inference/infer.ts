import type { FileSet } from "../../core/paths/file-set.ts";
import type { Package } from "../../projects/workspaces/packages.ts";
import { Unresolved } from "../dockerfile/instructions.ts";
import { Checkout, folderSource, inside, repositoryPath, type Source } from "./checkout.ts";
import { dockerSources } from "./docker.ts";

export interface Inference {
  sources: Source[];
  /** Why the whole context has to count, if it does. */
  widened?: string;
  /** The files that this was worked out from. */
  consulted: string[];
}

type Fields = Record<string, unknown>;

const textOf = (value: unknown) => (typeof value === "string" && value ? value : undefined);

/** Works out what builds read. */
export function inferrer(root: string, files: FileSet): (fields: Fields) => Promise<Inference> {
  const memory = new Map<string, unknown>();

  async function narrowing(checkout: Checkout, context: string, name: string): Promise<Source[]> {
    const [{ readPackages }, { workspaceSources }] = await Promise.all([
      import("../../projects/workspaces/packages.ts"),
      import("./workspace.ts"),
    ]);
    const folder =
      checkout.read(inside(context, "package.json")) === undefined &&
      checkout.read(inside(context, "pnpm-workspace.yaml")) === undefined
        ? ""
        : context;
    const packages = await checkout.remember<Promise<Package[]>>(`packages ${folder}`, () =>
      readPackages(`${root}/${folder}`),
    );
    return workspaceSources(checkout, folder, packages, name);
  }

  return async (fields) => {
    const checkout = new Checkout(root, files, memory);
    const mode = textOf(fields.mode) ?? "build";
    let context = "";
    let found: Omit<Inference, "consulted">;
    try {
      if (fields.source_repo) throw new Unresolved("it is built from another repository");
      if (mode === "ko") {
        const start = repositoryPath(textOf(fields.ko_working_directory) ?? ".");
        if (textOf(fields.ko_go_version_file))
          checkout.consulted.add(repositoryPath(fields.ko_go_version_file as string));
        found = { sources: (await import("./go.ts")).goSources(checkout, start, textOf(fields.ko_importpath) ?? ".") };
      } else if (mode === "build") {
        const folder = repositoryPath(textOf(fields.context) ?? ".");
        if (checkout.linksOnTheWay(folder).some((link) => checkout.isSymbolicLink(link)))
          throw new Unresolved(`${folder} is a symbolic link`);
        context = folder;
        const dockerfile = repositoryPath(context, textOf(fields.dockerfile) ?? "Dockerfile");
        const narrowed = textOf(fields.workspace)
          ? await narrowing(checkout, context, fields.workspace as string)
          : undefined;
        const buildArgs = textOf(fields.build_args)?.split(/\r?\n/) ?? [];
        found = {
          sources: dockerSources(checkout, { context, dockerfile, target: textOf(fields.target), buildArgs, narrowed }),
        };
      } else throw new Unresolved(`paths are not inferred for ${mode}`);
    } catch (error) {
      if (!(error instanceof Unresolved)) throw error;
      // Git's own files, and other workspace packages, may lie outside the context.
      const whole = /\.git\b/.test(error.message) || fields.workspace ? "" : context;
      found = {
        sources: [folderSource(whole, `${whole ? `all of ${whole}` : "anything"}, since ${error.message}`)],
        widened: error.message,
      };
    }
    return { ...found, consulted: [...checkout.consulted] };
  };
}

/** Those of the files that the build reads, by what asks for them. Each stands once. */
export function filesBySource({ sources, consulted }: Inference, files: FileSet): Map<string, string[]> {
  const seen = new Set<string>();
  const byLabel = new Map<string, string[]>();
  function note(label: string, paths: string[]): void {
    for (const path of paths) if (seen.size < seen.add(path).size) byLabel.getOrInsert(label, []).push(path);
  }
  for (const { label, matcher } of sources) note(label, files.select(matcher));
  // What lies behind a link changes with the link.
  note("the build's definition", [
    ...consulted.filter((path) => files.has(path)),
    ...files.links.filter((link) => consulted.some((path) => path.startsWith(`${link}/`))),
  ]);
  return byLabel;
}
