import { demand } from "../permissions.ts";
import { found, Refusal } from "../refusal.ts";

const same = (a, b) => a.toLowerCase() === b.toLowerCase();
const everything = (github) => [...github.issues, ...github.pulls];
const issueIn = (github, params) =>
  found(everything(github).find(({ number }) => number === Number(params.issue_number)));
const labelIn = (github, { name }) => found(github.labels.find((label) => same(label.name, name)));
const named = (names) => names.map((name) => ({ name }));

function relabel(github, old, names) {
  for (const issue of everything(github))
    issue.labels = issue.labels.flatMap((name) => (same(name, old) ? names : name));
}

export default {
  "issues/list-for-repo": (github, { query }) =>
    everything(github)
      .filter(({ labels }) => labels.includes(query.labels))
      .map(({ number }) => ({ number })),

  "issues/update": (github, { params, body }) => ({
    number: Object.assign(issueIn(github, params), body).number,
  }),

  "issues/add-assignees"(github, { params, body }) {
    issueIn(github, params).assignees.push(...body.assignees);
    return {};
  },

  "issues/add-labels"(github, { params, body, grant }) {
    const issue = issueIn(github, params);
    for (const name of body.labels.filter((name) => !github.labels.some((label) => same(label.name, name)))) {
      // A label that does not exist is created on the way, which takes more than labelling does.
      demand(grant, ["issues", "write"]);
      github.labels.push({ name, color: "ededed", description: null });
    }
    issue.labels = [...new Set([...issue.labels, ...body.labels])];
    return named(issue.labels);
  },

  "issues/remove-label"(github, { params }) {
    const issue = issueIn(github, params);
    issue.labels = issue.labels.filter((name) => !same(name, params.name));
    return named(issue.labels);
  },

  "issues/list-labels-for-repo": (github) => github.labels,
  "issues/get-label": (github, { params }) => labelIn(github, params),

  "issues/create-label"(github, { body }) {
    if (github.labels.some(({ name }) => same(name, body.name)))
      throw new Refusal(422, "Validation Failed: already_exists");
    return github.labels[github.labels.push({ color: "ededed", description: null, ...body }) - 1];
  },

  "issues/update-label"(github, { params, body: { new_name: name, ...rest } }) {
    relabel(github, params.name, [name]);
    return Object.assign(labelIn(github, params), { name }, rest);
  },

  "issues/delete-label"(github, { params }) {
    github.labels.splice(github.labels.indexOf(labelIn(github, params)), 1);
    relabel(github, params.name, []);
  },
};
