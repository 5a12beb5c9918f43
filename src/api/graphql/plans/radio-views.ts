import { Args, ArgsType, ObjectType } from 'type-graphql';
import type {
  RadioPlan,
  ServedDemand,
  StationService,
  TestedPoint,
} from '../../../planning/plan/radio-plan.js';
import { AreaArgs, connectionOf, type Connection } from '../common/connection.js';
import { Flag, NULLABLE, Real, Text, Typed } from '../common/fields.js';
import { RadioSection } from './plan-data-types.js';
import { AtSite, type PlanGraph } from './plan-graph.js';
import { FiberLink, OpticalPath } from './pon-views.js';

@ObjectType('Station', { description: 'A base station with its optical network unit (ONU-BS).' })
export class StationView extends AtSite {
  @Real("Its price and its site's cost. Null in the model PON, which leaves them out.", NULLABLE)
  cost?: number;
  @Real('The share of its power in use, 0 to 1.', NULLABLE) powerShare?: number;
  @Text('Its radio section, if the area is divided.', NULLABLE) section?: string | null;

  constructor(graph: PlanGraph, siteId: string) {
    super(graph, graph.radioStations.get(siteId) ?? { siteId });
  }

  @Typed(() => FiberLink, 'The link that feeds it. Null in a model with no fiber.', NULLABLE)
  link(): FiberLink | undefined {
    const station = this.graph.fiberStations.get(this.siteId);
    return station && new FiberLink(this.graph, station.feed);
  }

  @Typed(() => OpticalPath, 'Its whole path from the OLT. Null in a model with no fiber.', NULLABLE)
  path(): OpticalPath | undefined {
    const station = this.graph.fiberStations.get(this.siteId);
    return station && new OpticalPath(this.graph, station);
  }

  @Typed(() => [Service], 'The demands that it serves.')
  serves(): Service[] {
    return this.graph
      .servicesOf(this.siteId)
      .map(({ demand, service }) => new Service(this.graph, demand, service));
  }
}

@ObjectType({ description: "One station's part in serving one demand." })
class Service {
  @Real("The share of the station's power, 0 to 1.") powerShare: number;
  @Real('That power, in dBm.') powerDbm: number;
  @Real("The demand's bandwidth, in MHz. All its stations send on it together.") bandwidthMHz: number;

  constructor(
    private readonly graph: PlanGraph,
    private readonly served: ServedDemand,
    private readonly service: StationService,
  ) {
    ({ powerShare: this.powerShare, powerDbm: this.powerDbm } = service);
    this.bandwidthMHz = served.bandwidthMHz;
  }

  @Typed(() => StationView, 'The station.')
  station(): StationView {
    return new StationView(this.graph, this.service.stationId);
  }

  @Typed(() => DemandView, 'The demand.')
  demand(): DemandView {
    return new DemandView(this.graph, this.served);
  }
}

@ObjectType('Demand', { description: 'A place with a fixed traffic demand, and how it is served.' })
class DemandView extends AtSite<ServedDemand> {
  @Real('After growth, in Mbit/s.') demandMbps!: number;
  @Real('Its part of the band, in MHz.') bandwidthMHz!: number;
  @Real('From all its stations together, in dB; null with no signal.', NULLABLE) snrDb!: number | null;
  @Real('In bit/s/Hz.') spectralEfficiency!: number;
  @Real('What it gets, in Mbit/s.') rateMbps!: number;
  @Text('Its radio section, if the area is divided.', NULLABLE) section!: string | null;
  @Real("How far other sections' stations would lower its SNR, in dB. The plan does not allow for this.")
  interferenceDb!: number;

  @Typed(() => [Service], 'Its stations, the largest share first.')
  services(): Service[] {
    return this.entry.servedBy.map((service) => new Service(this.graph, this.entry, service));
  }
}

@ObjectType('TestPoint', { description: 'A place where mobile coverage is tested.' })
class TestPointView extends AtSite<TestedPoint> {
  @Real('Pilot SNR, in dB; null with no signal.', NULLABLE) snrDb!: number | null;
  @Flag('Whether that reaches coverageSnrDb.') covered!: boolean;
}

@ArgsType()
class TestPointArgs extends AreaArgs {
  @Flag('Only the points that are covered, or only those that are not.', NULLABLE) covered?: boolean | null;
}

export const StationConnection = connectionOf('Station', () => StationView);
const DemandConnection = connectionOf('Demand', () => DemandView);
const TestPointConnection = connectionOf('TestPoint', () => TestPointView);

@ObjectType('RadioPlan', { description: 'The radio side of a WCN or PON_WCN plan.' })
export class RadioPlanView {
  @Real('In MHz, in the fullest section.') bandwidthUsedMHz: number;
  @Real('The share of the test points that are covered, 0 to 1.') coverageRatio: number;
  @Typed(() => [RadioSection], 'Empty unless the area is divided.') sections: RadioPlan['sections'];

  constructor(
    private readonly graph: PlanGraph,
    private readonly part: RadioPlan,
  ) {
    ({
      bandwidthUsedMHz: this.bandwidthUsedMHz,
      coverageRatio: this.coverageRatio,
      sections: this.sections,
    } = part);
  }

  @Typed(() => DemandConnection, 'The demands.')
  demands(@Args(() => AreaArgs) args: AreaArgs): Promise<Connection<DemandView>> {
    return this.graph.page(args, this.part.demands, (demand) => new DemandView(this.graph, demand));
  }

  @Typed(() => TestPointConnection, 'The test points.')
  testPoints(@Args(() => TestPointArgs) args: TestPointArgs): Promise<Connection<TestPointView>> {
    const points = this.part.testPoints.filter(({ covered }) => covered === (args.covered ?? covered));
    return this.graph.page(args, points, (point) => new TestPointView(this.graph, point));
  }
}
