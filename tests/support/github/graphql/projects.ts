// `github.board` is `{ number, options, items }`, and an item is its values by field, under its content's id.
import { demand } from "../permissions.ts";

function valueNode([id, { singleSelectOptionId: optionId, number }]) {
  const [type, field, dataType] = optionId
    ? ["SingleSelect", "SingleSelect", "SINGLE_SELECT"]
    : ["Number", "", "NUMBER"];
  return {
    __typename: `ProjectV2ItemField${type}Value`,
    optionId,
    number,
    field: { __typename: `ProjectV2${field}Field`, id, dataType },
  };
}

const itemNode = ({ board, slug }, id) => ({
  id,
  fieldValues: { nodes: Object.entries(board.items[id]).map(valueNode) },
  content: {
    __typename: id.startsWith("PR_") ? "PullRequest" : "Issue",
    number: Number(id.split("_")[1]),
    repository: { nameWithOwner: id.startsWith("ELSEWHERE") ? "acme/other" : slug },
  },
});

function projectNode(github) {
  const { options, items } = github.board;
  return {
    __typename: "ProjectV2",
    id: "PVT",
    field: ({ name }) =>
      name === "Status"
        ? { __typename: "ProjectV2SingleSelectField", id: name, options: options.map((id) => ({ id, name: id })) }
        : null,
    items({ first, after }) {
      const [ids, from] = [Object.keys(items), Number(after ?? 0)];
      return {
        pageInfo: { hasNextPage: from + first < ids.length, endCursor: String(from + first) },
        nodes: ids.slice(from, from + first).map((id) => itemNode(github, id)),
      };
    },
  };
}

export default (github, grant) => ({
  repositoryOwner: {
    __typename: "Organization",
    projectsV2() {
      demand(grant, ["organization-projects", "write"]);
      return { nodes: github.board ? [{ number: github.board.number }] : [] };
    },
    projectV2({ number }) {
      demand(grant, ["organization-projects", "write"]);
      return number === github.board.number ? projectNode(github) : null;
    },
  },
  node: () => projectNode(github),
  addProjectV2ItemById({ input: { contentId } }) {
    github.board.items[contentId] ??= {};
    return { item: itemNode(github, contentId) };
  },
  updateProjectV2ItemFieldValue({ input: { itemId, fieldId, value } }) {
    github.board.items[itemId][fieldId] = { ...value };
    return {};
  },
});
