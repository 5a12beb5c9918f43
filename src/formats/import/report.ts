import { z } from 'zod';
import type { Point } from '../../planning/geometry/crs.js';

/** More than this of one kind are counted, not listed. */
export const MOST_ITEMS_OF_A_KIND = 300;

const count = (description: string): z.ZodInt => z.int().describe(description);
const action = z
  .enum(['JOINED', 'MERGED', 'DROPPED', 'LEFT_APART', 'FLAGGED', 'ESTIMATED', 'NOTED'])
  .meta({ title: 'ImportAction', description: 'What an import did about something.' })
  .describe('What was done.');
const code = z.string().describe('Stable, such as END_JOINED, SEPARATE_PIECE or REPEATED_ID.');

const itemSchema = z
  .object({
    action,
    code,
    message: z.string().describe('What was found, with its file and row where it has one.'),
    featureIds: z.array(z.string()).describe('The sites or ducts concerned.'),
    location: z
      .tuple([z.number(), z.number()])
      .nullable()
      .describe('Its place, in the coordinates of GeoJSON.'),
  })
  .meta({ title: 'ImportItem', description: 'One thing that an import found or mended.' });

const layerSchema = z
  .object({
    file: z.string().describe('The file.'),
    format: z.string().describe('Its format.'),
    name: z.string().describe('The layer.'),
    features: count('How many features it has.'),
    sites: count('How many sites they gave.'),
    ducts: count('How many ducts they gave, before repair.'),
    links: count('How many links they gave.'),
    columns: z.array(z.string()).describe('The columns that were read as fields, each as "field=column".'),
  })
  .meta({ title: 'ImportedLayer', description: 'How one layer was read.' });

export const importReportSchema = z.object({
  sites: count('The number of sites in the result.'),
  ducts: count('The number of ducts in the result.'),
  links: count('The number of links in the result.'),
  layers: z.array(layerSchema).describe('The layers.'),
  totals: z
    .array(
      z
        .object({ action, code, count: count('How many.') })
        .meta({ title: 'ImportTotal', description: 'How many items of one kind there are.' }),
    )
    .describe('The number of items of each kind.'),
  items: z.array(itemSchema).describe(`The first ${MOST_ITEMS_OF_A_KIND} items of each kind.`),
});

export type ImportReport = z.output<typeof importReportSchema>;
type ImportItem = z.output<typeof itemSchema>;
export type ImportAction = ImportItem['action'];

export class ReportBuilder {
  readonly layers: ImportReport['layers'] = [];
  readonly items: ImportItem[] = [];
  readonly totals = new Map<string, ImportReport['totals'][number]>();

  /** `publish` converts a place from the result's coordinates. */
  constructor(private readonly publish: (point: Point) => Point = (point) => point) {}

  add(
    action: ImportItem['action'],
    code: string,
    message: string,
    featureIds: string[] = [],
    place?: Point,
  ): void {
    const total = this.totals.get(code) ?? { action, code, count: 0 };
    this.totals.set(code, total);
    if (++total.count <= MOST_ITEMS_OF_A_KIND)
      this.items.push({ action, code, message, featureIds, location: place ? this.publish(place) : null });
  }
}
