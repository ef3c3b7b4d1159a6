// What looks like an image, and is not one that the repository ships.
import { posix } from "node:path";
import { type Checkout, inside } from "../inference/checkout.ts";

const FOLDERS: [RegExp, string][] = [
  [/^(node_modules|vendor|third[-_]?party)$/, "someone else's code"],
  [
    /^(_*(tests?|fixtures?|mocks?)_*|testdata|testing|e2e|(.+[-_])(tests?|e2e|fixtures)|benchmarks?|cypress|playwright)$/,
    "tests",
  ],
  [/^(docs?|examples?|samples?|demos?|tutorials?|recipes|templates?|\.?binder)$/, "documentation or examples"],
  [/^(\.(?!docker|deploy|build|infra).+|dev|hack|ci|linters?)$/, "development tools"],
  [/^(gen|gen-?(proto|docs?)|codegen|protoc|protogen)$/, "a code generator"],
];

const VARIANTS: [RegExp, string][] = [
  [/^(dev|devel|develop|development|local|debug|devcontainer|gitpod|ci|tilt)$/, "it is for development"],
  [
    /^(tests?|testing|e2e|integration|cypress|playwright|bench|benchmark|fuzz|coverage|conformance)$/,
    "it is for tests",
  ],
  [/^(lint|linter|format|fmt|govulncheck|vendor|validate|deps)$/, "it runs a check"],
  [/^(gen|generate|codegen|genproto|proto|protoc|docs|authors|android|ios)$/, "it generates files"],
  [/^(example|sample|old|deprecated|bak|orig)$/, "it is an example or a copy"],
  [/^(windows|win|nanoserver|ppc64le|s390x|riscv64|armhf)$/, "it is for another platform"],
];

const TEMPLATE = /\.(j2|jinja2?|te?mpl|tpl|template|in|erb|m4|hbs|ejs|mustache)$/i;
const OTHER_FILE =
  /\.(\w*ignore|md|rst|txt|html|go|py|rb|rs|[cm]?[jt]sx?|sh|json|ya?ml|toml|patch|diff|snap|vim|el|lua|svg|png)$/i;
const DOCKERFILE = /^(?:(.+)[._-])?(?:docker|container)file(?:[._-](.+))?$/i;

/** What tells a Dockerfile from others in its folder, which may be nothing; `undefined` for any other file. */
export function variantOf(path: string): string | undefined {
  const name = posix.basename(path);
  const [matched, before, after] = DOCKERFILE.exec(name) ?? [];
  // Dockerfile.go may be Go's image or a Go file, and only its text tells. dockerfile.go is a Go file.
  if (!matched || (OTHER_FILE.test(name) && !/^(Docker|Container)file[._-](go|py|js|rb|rs)$/.test(name)))
    return undefined;
  return [before, after].filter(Boolean).join("-");
}

export function asideFolder(checkout: Checkout, path: string): string | undefined {
  const folders = path.split("/").slice(0, -1);
  for (const [at, name] of folders.entries()) {
    const folder = folders.slice(0, at + 1).join("/");
    // An application may well be called docs or demo.
    const isApplication = /^(apps|services|cmd)$/.test(folders[at - 1] ?? "") && /^(docs?|demo|templates?)$/.test(name);
    const kind = isApplication ? undefined : FOLDERS.find(([pattern]) => pattern.test(name.toLowerCase()))?.[1];
    if (kind) return `${folder}/ holds ${kind}`;
    if (["action.yml", "action.yaml"].some((file) => checkout.files.has(inside(folder, file))))
      return `${folder}/ is an action`;
  }
  return undefined;
}

/** By the words in the name of a stage, a target or a file's variant. */
export function asideName(name: string): string | undefined {
  const words = name.toLowerCase().split(/[._-]/);
  return VARIANTS.find(([pattern]) => words.some((word) => pattern.test(word)))?.[1];
}

export function asideDockerfile(checkout: Checkout, path: string): string | undefined {
  return asideFolder(checkout, path) ?? (TEMPLATE.test(path) ? "it is a template" : asideName(variantOf(path) ?? ""));
}
