import { UsageError } from "../../core/messages/errors.ts";
import { sameName } from "../../core/messages/words.ts";
import type { GitHub } from "../../hosts/github/client.ts";
import { graphql } from "../../hosts/github/graphql.ts";

/** As updateProjectV2ItemFieldValue takes it. */
type FieldValue = Record<string, string | number>;

export interface Item {
  id: string;
  /** By the field's id. */
  values: Map<string, FieldValue>;
}

interface RawItem {
  id: string;
  content?: { repository?: { nameWithOwner: string }; number?: number } | null;
  fieldValues: { nodes: ({ field?: { id: string; dataType: string } } & FieldValue)[] };
}

const FIELD = "field { ... on ProjectV2FieldCommon { id dataType } }";
const ITEM = `id fieldValues(first: 50) { nodes {
  ... on ProjectV2ItemFieldSingleSelectValue { singleSelectOptionId: optionId ${FIELD} }
  ... on ProjectV2ItemFieldIterationValue { iterationId ${FIELD} }
  ... on ProjectV2ItemFieldNumberValue { number ${FIELD} }
  ... on ProjectV2ItemFieldDateValue { date ${FIELD} }
  ... on ProjectV2ItemFieldTextValue { text ${FIELD} }
} }`;

const OPEN = `query ($owner: String!, $number: Int!, $field: String!) {
  repositoryOwner(login: $owner) { ... on ProjectV2Owner { projectV2(number: $number) {
    id field(name: $field) { ... on ProjectV2SingleSelectField { id options { id name } } }
  } } }
}`;
const FIRST = `query ($owner: String!) { repositoryOwner(login: $owner) { ... on ProjectV2Owner {
  projectsV2(first: 1, query: "is:open", orderBy: { field: TITLE, direction: ASC }) { nodes { number } }
} } }`;
// Adding what is there already gives the item that it has.
const ADD = `mutation ($input: AddProjectV2ItemByIdInput!) { addProjectV2ItemById(input: $input) { item { ${ITEM} } } }`;
const SET =
  "mutation ($input: UpdateProjectV2ItemFieldValueInput!) { updateProjectV2ItemFieldValue(input: $input) { clientMutationId } }";
const ITEMS = `query ($id: ID!, $after: String) { node(id: $id) { ... on ProjectV2 { items(first: 100, after: $after) {
  pageInfo { hasNextPage endCursor }
  nodes { ${ITEM} content { ... on Issue { number repository { nameWithOwner } } ... on PullRequest { number repository { nameWithOwner } } } }
} } } }`;

function simplify({ id, fieldValues }: RawItem): Item {
  const own = fieldValues.nodes.flatMap(({ field, ...value }) =>
    field && field.dataType !== "TITLE" ? [[field.id, value] as const] : [],
  );
  return { id, values: new Map(own as [string, FieldValue][]) };
}

interface Opened {
  repositoryOwner?: { projectV2?: { id: string; field?: { id?: string; options: { id: string; name: string }[] } } };
}

async function firstBoardOf(github: GitHub): Promise<string> {
  type Listed = { repositoryOwner?: { projectsV2?: { nodes: ({ number: number } | null)[] } } };
  const { owner } = github.repo;
  const [first] = (await graphql<Listed>(github, FIRST, { owner })).repositoryOwner?.projectsV2?.nodes ?? [];
  if (!first) throw new UsageError(`${owner} has no open project that this token can see.`);
  return `${first.number}`;
}

/** `typed` is a number on the repository's owner, a board's address, or `first`. */
export async function openBoard(github: GitHub, typed: string, fieldName: string) {
  const project = typed.trim() === "first" ? await firstBoardOf(github) : typed;
  const [, owner = github.repo.owner, number] =
    /^(?:.*\/(?:orgs|users)\/([\w-]+)\/projects\/)?(\d+)(?:[/?].*)?$/.exec(project.trim()) ?? [];
  if (!number)
    throw new UsageError(`project must be a board's number, its address or first, got ${JSON.stringify(project)}.`);
  const found = (await graphql<Opened>(github, OPEN, { owner, number: Number(number), field: fieldName }))
    .repositoryOwner?.projectV2;
  if (!found?.field?.id)
    throw new UsageError(
      `${owner} has no project ${number} with a single-select field ${fieldName} that this token can see.`,
    );
  const [projectId, statusField, { options }] = [found.id, found.field.id, found.field];
  const set = (item: Item, fieldId: string, value: FieldValue) =>
    graphql(github, SET, { input: { projectId, itemId: item.id, fieldId, value } });

  return {
    statusField,
    set,
    statusOf: (item: Item) => options.find(({ id }) => id === item.values.get(statusField)?.singleSelectOptionId)?.name,
    async setStatus(item: Item, name: string): Promise<void> {
      const option = options.find((each) => sameName(each.name, name));
      if (!option)
        throw new UsageError(
          `The board has no status ${name}. It has ${options.map((each) => each.name).join(", ")}; name yours in statuses.`,
        );
      await set(item, statusField, { singleSelectOptionId: option.id });
    },
    async add(contentId: string): Promise<Item> {
      return simplify(
        (await graphql<{ addProjectV2ItemById: { item: RawItem } }>(github, ADD, { input: { projectId, contentId } }))
          .addProjectV2ItemById.item,
      );
    },
    /** This repository's alone: a board may serve several. */
    async *items(): AsyncGenerator<Item & { number?: number }> {
      type Page = { node: { items: { pageInfo: { hasNextPage: boolean; endCursor: string }; nodes: RawItem[] } } };
      for (let after: string | undefined | false; after !== false; ) {
        const { pageInfo, nodes }: Page["node"]["items"] = (
          await graphql<Page>(github, ITEMS, { id: projectId, after })
        ).node.items;
        for (const raw of nodes)
          if (raw.content && sameName(github.slug, raw.content.repository?.nameWithOwner))
            yield { ...simplify(raw), number: raw.content.number };
        after = pageInfo.hasNextPage && pageInfo.endCursor;
      }
    },
  };
}

export type Board = Awaited<ReturnType<typeof openBoard>>;
