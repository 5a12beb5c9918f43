// The GraphQL types of the models that describe their part of a plan with a zod schema.
import { Args, Ctx, ObjectType, type ClassType } from 'type-graphql';
import { z } from 'zod';
import { OWN_SCHEMAS } from '../../../planning/models/declarations.js';
import type { PlanParts } from '../../../planning/plan/plan.js';
import { AreaArgs, connectionOf, PageArgs, pageOfItems } from '../common/connection.js';
import { addMethod, NULLABLE, Typed, type TypeThunk } from '../common/fields.js';
import { addFields } from '../common/from-schema.js';
import type { Context } from '../context.js';
import { AtSite, type PlanGraph } from './plan-graph.js';

type Entry = { siteId: string };

function declare<Target extends ClassType>(
  target: Target,
  schema: z.ZodObject,
  title = schema.meta()?.title ?? '',
): Target {
  addFields(target, schema, 'output');
  ObjectType(title, { description: schema.description })(target);
  return target;
}

/** Its lists become connections. Entries with a `siteId` gain `site` and `geometry`, and a filter by box. */
function partType(schema: z.ZodObject): new (graph: PlanGraph, part: object) => object {
  class Part {
    constructor(
      readonly graph: PlanGraph,
      readonly part: object,
    ) {
      Object.assign(
        this,
        Object.fromEntries(Object.entries(part).filter(([, value]) => !Array.isArray(value))),
      );
    }
  }
  const fields = Object.entries(schema.shape) as [string, z.ZodType][];
  for (const [key, field] of fields) {
    if (!(field instanceof z.ZodArray && field.element instanceof z.ZodObject)) continue;
    const { element } = field;
    const isAtSite = 'siteId' in element.shape;
    const SiteEntry = class extends AtSite {};
    const entryType = declare(isAtSite ? SiteEntry : class {}, element);
    const connection = connectionOf(element.meta()?.title ?? '', () => entryType);
    addMethod(
      Part,
      key,
      Typed(() => connection, field.description ?? ''),
      Args(() => (isAtSite ? AreaArgs : PageArgs)),
      function (this: Part, args: AreaArgs) {
        const entries = (this.part as Record<string, Entry[]>)[key];
        return isAtSite
          ? this.graph.page(args, entries, (entry) => new SiteEntry(this.graph, entry))
          : pageOfItems(args, entries, (entry) => entry);
      },
    );
  }
  return declare(
    Part,
    z
      .object(Object.fromEntries(fields.filter(([, field]) => !(field instanceof z.ZodArray))))
      .describe(schema.description ?? ''),
    schema.meta()?.title,
  );
}

/** Gives the plan type a field for each part. */
export function addPartFields(planType: ClassType): void {
  for (const { key, plan: schema } of OWN_SCHEMAS) {
    const PartType = partType(schema);
    const type: TypeThunk = () => PartType;
    addMethod(
      planType,
      key,
      Typed(type, schema.description ?? '', NULLABLE),
      Ctx(),
      async function (this: { graph(context: Context): Promise<PlanGraph> }, context: Context) {
        const graph = await this.graph(context);
        const part = graph.plan[key as keyof PlanParts];
        return part && new PartType(graph, part);
      },
    );
  }
}
