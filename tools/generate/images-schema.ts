import { globs } from "../../scripts/lib/core/paths/globs-shape.ts";
import { FORMAT_KEY, SHARED_KEY } from "../../scripts/lib/images/plan/catalog.ts";
import { catalogShape } from "../../scripts/lib/images/plan/catalog-schema.ts";
import { format2Image } from "../../scripts/lib/images/plan/format-2-schema.ts";

/** `null` takes a default away. */
function withNulls({ properties, ...rest }: Record<string, unknown>) {
  const fields = Object.entries(properties as Record<string, { description: string }>);
  const nullable = fields.map(([name, { description, ...own }]) => [
    name,
    { description, anyOf: [own, { type: "null" }] },
  ]);
  return { ...rest, properties: Object.fromEntries(nullable) };
}

export function imagesSchema(): string {
  const { images, ...others } = catalogShape.schema.properties as Record<string, object>;
  const image = { $ref: "#/definitions/image" };
  const schema = {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "Slipway images",
    type: "object",
    anyOf: [{ required: ["images"] }, { required: ["groups"] }],
    properties: {
      version: { const: 1 },
      [FORMAT_KEY]: {
        description: "2 turns on defaults, placeholders and the fields of a whole pipeline.",
        enum: [1, 2],
      },
      defaults: { description: "Fields for every image, in format 2." },
      images: { description: "The images, by name." },
      ...others,
    },
    patternProperties: { [SHARED_KEY.source]: globs.schema },
    if: { required: [FORMAT_KEY], properties: { [FORMAT_KEY]: { const: 2 } } },
    // biome-ignore lint/suspicious/noThenProperty: JSON Schema's own keyword
    then: { properties: { defaults: image, images: { type: "object", additionalProperties: image } } },
    else: { properties: { images } },
    definitions: { image: withNulls(format2Image.schema) },
  };
  return `${JSON.stringify(schema, null, 2)}\n`;
}
