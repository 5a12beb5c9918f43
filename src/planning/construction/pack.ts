// What a crew builds from. GraphQL's types are made from these schemas.
import { z } from 'zod';
import { real } from '../plan/part-fields.js';
import { TRENCH_KINDS } from '../plan/pon-plan.js';

const words = (description: string): z.ZodString => z.string().describe(description);
const whole = (description: string): z.ZodInt => z.int().describe(description);
const isBuilt = z.boolean().describe('Whether it stood before this plan, so costs nothing.');
const coordinates = z
  .array(z.tuple([z.number(), z.number()]))
  .describe("Its vertices, in the plan's system.");

const endKind = z
  .enum(['OLT_PORT', 'SPLITTER_IN', 'SPLITTER_OUT', 'FIBER', 'STATION'])
  .meta({ title: 'SpliceEndKind', description: 'What one side of a splice is.' });

const cable = z
  .object({
    cableId: words('Its label, such as C7.'),
    fromClosureId: words('The closure where it starts.'),
    toClosureId: words('The closure where it ends.'),
    streets: words('The named streets along it.').nullable(),
    fibers: whole('Its size.'),
    usedFibers: whole('Fibers 1 to this number are in use.'),
    routeM: real('Along the ground, in metres.'),
    lengthM: real('To cut, with slack, in metres.'),
    cost: real('Its price.'),
    isBuilt,
    coordinates,
  })
  .meta({ title: 'Cable', description: 'A cable between two closures.' });

const closure = z
  .object({
    closureId: words('Its label, such as J3.'),
    siteIds: words('The sites whose equipment it serves.').nullable(),
    street: words('The named streets that meet here.').nullable(),
    x: real('Easting or longitude.'),
    y: real('Northing or latitude.'),
    cableCount: whole('Cables that end in it.'),
    spliceCount: whole('Splices in it.'),
    isBuilt,
  })
  .meta({ title: 'Closure', description: 'A place where cables end and fibers are spliced.' });

const splice = z
  .object({
    closureId: words('Where it is.'),
    fromKind: endKind.describe('The side toward the OLT.'),
    fromId: words('Its cable or site.'),
    fromNumber: whole('Its fiber, port or output.').nullable(),
    fromTube: words("A fiber's tube colour.").nullable(),
    fromColour: words("A fiber's colour.").nullable(),
    toKind: endKind.describe('The side toward the stations.'),
    toId: words('Its cable or site.'),
    toNumber: whole('Its fiber.').nullable(),
    toTube: words("A fiber's tube colour.").nullable(),
    toColour: words("A fiber's colour.").nullable(),
    isBuilt,
  })
  .meta({
    title: 'Splice',
    description: 'One fiber joined to another, or to equipment. Colours follow TIA-598.',
  });

const portAssignment = z
  .object({
    kind: endKind.describe('OLT_PORT or SPLITTER_OUT.'),
    siteId: words('Where the OLT or the splitter is.'),
    number: whole('The port or output, from 1.'),
    feedsKind: endKind.nullable().describe('SPLITTER_IN or STATION; null for a spare output.'),
    feedsId: words('The site that it feeds.').nullable(),
  })
  .meta({ title: 'PortAssignment', description: 'What an OLT port or a splitter output feeds.' });

const lossBudget = z
  .object({
    siteId: words('The station.'),
    oltId: words('Its OLT.'),
    portNumber: whole('Its port.'),
    cableM: real('Cable from the OLT, with slack, in metres.'),
    fiberDb: real('Loss in that cable, in dB.'),
    splitterDb: real('Loss in splitters, in dB.'),
    spliceCount: whole('Splices on its path.'),
    spliceDb: real('Their loss, in dB.'),
    connectorDb: real('Loss in connectors, in dB.'),
    lossDb: real('The sum, in dB.'),
    plannedLossDb: real('What the plan assumed, in dB.'),
    attenuatorDb: real('What lifts the sum to the least loss allowed, in dB.'),
    marginDb: real('The budget less the sum, in dB. Below 0 the path fails.'),
  })
  .meta({ title: 'LossBudget', description: "A station's loss with its real cables and splices." });

const streetTrench = z
  .object({
    street: words('Its name; null for drops and for ducts with none.').nullable(),
    featureId: words('Without a name: the duct, or the site that a drop reaches.').nullable(),
    kind: z.enum(TRENCH_KINDS).meta({ title: 'TrenchKind' }).describe('Dug, rented, or a drop to a site.'),
    lengthM: real('In metres.'),
    cost: real('Its price.'),
    isBuilt,
  })
  .meta({ title: 'StreetTrench', description: 'All trench of one kind in one street.' });

const billLine = z
  .object({
    item: words('What it is.'),
    isInPlan: z.boolean().describe("Whether it is a line of the plan's own bill."),
    quantity: real('Negative where it takes back a line of the plan.'),
    unit: words('"piece" or "m".'),
    unitCost: real('The price of one.'),
    cost: real('Quantity × unitCost.'),
  })
  .meta({ title: 'ConstructionBillLine', description: 'A line of the bill for building.' });

export const packSchema = z.object({
  planCost: real("The sum of the plan's own bill."),
  addedCost: real("What cables, closures and splices add, less the plan's fiber, which they replace."),
  totalCost: real('The sum of the two, and of the bill.'),
  cables: z.array(cable).describe('The cables.'),
  closures: z.array(closure).describe('The closures.'),
  splices: z.array(splice).describe('The splices, closure by closure.'),
  portAssignments: z.array(portAssignment).describe('OLT ports in use, and all splitter outputs.'),
  lossBudgets: z.array(lossBudget).describe('One for each station.'),
  streets: z.array(streetTrench).describe('Trench by street.'),
  bill: z.array(billLine).describe("The plan's lines, and then those of construction."),
});

export type Cable = z.output<typeof cable>;
export type Closure = z.output<typeof closure>;
export type Splice = z.output<typeof splice>;
export type PortAssignment = z.output<typeof portAssignment>;
export type LossBudget = z.output<typeof lossBudget>;
export type StreetTrench = z.output<typeof streetTrench>;
export type PackBillLine = z.output<typeof billLine>;
export type ConstructionPack = z.output<typeof packSchema> & {
  warnings: { code: string; message: string }[];
};
