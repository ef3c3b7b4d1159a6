// The workflows and actions that a repository's workflows call: its own, and those of other repositories.
import { posix } from "node:path";
import { textAt } from "../../../core/files/data.ts";
import { inRepository, WORKSPACE } from "../../../projects/shell/disk.ts";
import {
  type Address,
  addressOf,
  filesAt,
  isWorkflow,
  rootOf,
  usersIn,
} from "../../../projects/workflows/addresses.ts";
import type { Callee } from "../../../projects/workflows/followers.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { documentsIn, documentsOf } from "../documents.ts";
import { isKnownAction } from "./actions.ts";
import type { Home } from "./samples.ts";

const HANDLES_IMAGES = /docker|image|container|registry|ghcr|quay|kaniko|buildah|\bko\b/i;
/** These only look at an image or describe it, or are no images' at all. */
const STANDS_ASIDE =
  /^(actions|github|slsa-framework)\/|trivy|scan|sbom|lint|description|codecov|scorecard|codeql|slack|pull-request|commit|gpg|retry|clean|retention|helm|\/slipway\//i;

export class Callees {
  private readonly documents = new Map<string, unknown>();

  constructor(
    private readonly checkout: Checkout,
    private readonly home: Home,
  ) {}

  /** The path is absolute. */
  private documentAt(path: string): unknown {
    const read = () => {
      const own = inRepository(path);
      const documents = own ? documentsOf(this.checkout, own) : documentsIn(path, this.home.called?.get(path));
      return Array.isArray(documents) ? documents[0] : undefined;
    };
    const document = this.documents.get(path) ?? read();
    this.documents.set(path, document);
    return document;
  }

  private isOwn({ source }: Address): boolean {
    return source.toLowerCase() === `${this.home.owner}/${this.home.name}`.toLowerCase();
  }

  find = (uses: string, start = WORKSPACE): Callee | undefined => {
    const address = addressOf(uses);
    if (address ? isKnownAction(uses) : !uses.startsWith("./")) return undefined;
    const root = address ? (this.isOwn(address) ? WORKSPACE : rootOf(address)) : start;
    const path = posix.resolve(root, address?.path ?? uses);
    const document = filesAt(path)
      .map((file) => this.documentAt(file))
      .find(Boolean);
    return document ? { document, path, root } : undefined;
  };

  /** The workflow's own document, and then that of all that it leads to. */
  reachedBy(workflow: string): unknown[] {
    const reached = new Map<string, unknown>();
    const visit = (callee: Callee | undefined) => {
      if (!callee || reached.has(callee.path)) return;
      reached.set(callee.path, callee.document);
      for (const { uses } of usersIn(callee.document))
        visit(this.find(uses, isWorkflow(uses) ? callee.root : WORKSPACE));
    };
    visit(this.find(`./${workflow}`));
    return [...reached.values()];
  }

  /** What the workflow calls in other repositories that may bear on its images, and is not at hand. */
  missingFor(workflow: string): Address[] {
    const documents = this.reachedBy(workflow);
    const hasImages = HANDLES_IMAGES.test(JSON.stringify(documents));
    const mayMatter = ({ uses, holder }: ReturnType<typeof usersIn>[number]) => {
      const givesValues = hasImages && textAt(holder, "id") !== undefined;
      return isWorkflow(uses) || givesValues || HANDLES_IMAGES.test(JSON.stringify(holder));
    };
    return documents
      .flatMap(usersIn)
      .filter(({ uses }) => !isKnownAction(uses) && !STANDS_ASIDE.test(uses) && !this.find(uses))
      .filter(mayMatter)
      .flatMap(({ uses }) => addressOf(uses) ?? [])
      .filter((address) => !this.isOwn(address));
  }
}

export const workflowsIn = (checkout: Checkout): string[] =>
  checkout.list(".github/workflows").filter((path) => /\.ya?ml$/.test(path));
