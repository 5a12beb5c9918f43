import type { Geometry } from 'geojson';
import { Args, Ctx, ObjectType } from 'type-graphql';
import type { SnapNote } from '../../../formats/repair/snap-ducts.js';
import type { Project } from '../../../store/generated/client.js';
import { inventoryOf } from '../../../store/projects.js';
import { connectionOf, PageArgs, pageOfRows, type Connection } from '../common/connection.js';
import { GeoJson, Id, NULLABLE, Text, Time, Typed, Whole } from '../common/fields.js';
import { geometryOf } from '../common/geometry.js';
import { GisLinks } from '../common/gis-links.js';
import type { Context } from '../context.js';
import { JobConnection, JobView } from '../jobs/job-view.js';
import { ScenarioConnection, ScenarioView } from '../scenarios/scenario-view.js';
import { InventoryView } from './inventory-view.js';

@ObjectType({ description: 'What an edit of the inventory did by itself, or found.' })
class EditNote {
  @Text('DUCT_JOINED or DUCT_APART.') code!: string;
  @Text('For people.') message!: string;
  @Text('The duct.') featureId!: string;
  @Typed(() => GeoJson, 'Where.') geometry!: Geometry;
}

@ObjectType('Project', { description: 'An area, with its editable inventory of sites, ducts and links.' })
export class ProjectView extends InventoryView {
  @Id('Its id.') id!: string;
  @Text('A label for people.') name!: string;
  @Text('Free text.', NULLABLE) description!: string | null;
  @Text("Credit that the data's licence asks for.", NULLABLE) attribution!: string | null;
  @Text('A label for its prices, such as EUR.', NULLABLE) currency!: string | null;
  @Typed(
    () => [EditNote],
    'In the answer to editInventory: the ducts that it joined, and those left apart. Elsewhere empty.',
  )
  editNotes: EditNote[];
  @Whole('Counts the edits of the inventory. The next edit passes it as expectedRevision.') revision!: number;
  @Time('When it was made.') createdAt!: Date;

  constructor({ notes = [], ...row }: Project & { notes?: SnapNote[] }) {
    super(inventoryOf(row));
    Object.assign(this, row);
    this.editNotes = notes.map((note) => ({ ...note, geometry: geometryOf(row.crs, [note.point]) }));
  }

  @Text(
    'The TileJSON of the buildings and water of its OpenStreetMap extracts; null if it has none.',
    NULLABLE,
  )
  async landmarksTileJson(@Ctx() { prisma, origin }: Context): Promise<string | null> {
    const one = await prisma.landmark.findFirst({ where: { projectId: this.id }, select: { key: true } });
    return one && `${origin}/tiles/projects/${this.id}/landmarks`;
  }

  @Typed(() => GisLinks, 'Its inventory as it is now.')
  gis(@Ctx() { origin }: Context): GisLinks {
    return new GisLinks(origin, `projects/${this.id}`);
  }

  @Typed(() => ScenarioConnection, 'Its scenarios, oldest first.')
  scenarios(
    @Args(() => PageArgs) args: PageArgs,
    @Ctx() { prisma }: Context,
  ): Promise<Connection<ScenarioView>> {
    const where = { id: this.id };
    const count = async (): Promise<number> =>
      (await prisma.project.findUnique({ where, select: { _count: { select: { scenarios: true } } } }))
        ?._count.scenarios ?? 0;
    return pageOfRows(
      args,
      (query) => prisma.project.findUnique({ where }).scenarios(query),
      count,
      (row) => new ScenarioView(row),
    );
  }

  @Typed(() => JobConnection, 'Its jobs, oldest first.')
  jobs(@Args(() => PageArgs) args: PageArgs, @Ctx() { prisma }: Context): Promise<Connection<JobView>> {
    const count = (): Promise<number> => prisma.job.count({ where: { projectId: this.id } });
    return pageOfRows(
      args,
      (query) => prisma.project.findUnique({ where: { id: this.id } }).jobs(query),
      count,
      (row) => new JobView(row),
    );
  }
}

export const ProjectConnection = connectionOf('Project', () => ProjectView);
