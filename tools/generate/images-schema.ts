import { globs } from "../../scripts/lib/core/paths/globs-shape.ts";
import { SHARED_KEY } from "../../scripts/lib/images/plan/catalog.ts";
import { catalogShape } from "../../scripts/lib/images/plan/catalog-schema.ts";

export function imagesSchema(): string {
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Slipway images",
    type: "object",
    anyOf: [{ required: ["images"] }, { required: ["groups"] }],
    properties: { version: { const: 1 }, ...(catalogShape.schema.properties as object) },
    patternProperties: { [SHARED_KEY.source]: globs.schema },
  };
  return `${JSON.stringify(schema, null, 2)}\n`;
}
