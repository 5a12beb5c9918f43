// The scenario and the plan on show, which several panels share.
import type { Geometry } from 'geojson';

export interface Page<Node> {
  nodes: Node[];
  totalCount: number;
}

export interface Version {
  id: string;
  number: number;
  model: string;
  crs: string;
  hillsTileJson: string | null;
  gis: { tileJson: string };
}

export interface PlanEntry {
  id: string;
  objective: number | null;
  growthRatio: number;
  cooperation: boolean | null;
  isPart: boolean;
  version: { number: number };
}

export type Parameters = Record<string, Record<string, unknown>>;

export interface Scenario {
  id: string;
  name: string;
  project: { id: string; name: string };
  latestVersion: Version & { parameters: Parameters & { growthRatio: number } };
  latestPlan: { id: string } | null;
  plans: Page<PlanEntry>;
}

export interface Plan extends Omit<PlanEntry, 'version'> {
  status: string;
  model: string;
  bound: number | null;
  gap: number | null;
  seconds: number;
  version: Version & { parameters: Parameters };
  headroom: { message: string } | null;
  warnings: { message: string }[];
  findings: { message: string; sites: Page<{ geometry: Geometry }> }[];
  costBreakdown: { category: string; cost: number }[];
  stations: Page<{ siteId: string }>;
  relays: Page<{ siteId: string }>;
  radio: { coverageRatio: number; bandwidthUsedMHz: number; cells: Pick<Page<unknown>, 'totalCount'> } | null;
  traffic: { askedMbps: number; servedMbps: number } | null;
  gis: { tileJson: string; ogc: string };
  exports: Record<string, string>;
  signalMaps: Record<string, string> | null;
}

const VERSION = 'id number model crs hillsTileJson gis { tileJson }';
const ENTRY = 'id objective growthRatio cooperation isPart';

export const SCENARIO_QUERY = `query ($id: ID!) { scenario(id: $id) {
  id name project { id name } latestPlan { id }
  plans(first: 1000) { nodes { ${ENTRY} version { number } } }
  latestVersion { ${VERSION} parameters { growthRatio
    radio { bandwidthMHz stationPowerDbm } wcn { cooperation coverageRatio servedRatio stationCost }
    pon { trenchCostPerM fiberCostPerM nearFarM } relayCapacity { cooperation relays }
    relayChains { cooperation maxRelaysPerChain } mesh { channels backboneRangeM } coverage { budget stationCost relayCost } } } } }`;

export const PLAN_QUERY = `query ($id: ID!) { plan(id: $id) {
  ${ENTRY} status model bound gap seconds headroom { message } warnings { message }
  version { ${VERSION} parameters { radio { bandwidthMHz } coverage { goal } relayCapacity { goal } } }
  findings { message sites(first: 500) { nodes { geometry } } } costBreakdown { category cost }
  stations(first: 1000) { totalCount nodes { siteId } } relays(first: 1000) { totalCount nodes { siteId } }
  radio { coverageRatio bandwidthUsedMHz cells(first: 1) { totalCount } } traffic { askedMbps servedMbps }
  signalMaps { signal sinr server geoTiff }
  gis { tileJson ogc } exports { geoJson geoPackage kml ofds billCsv billXlsx } } }`;

/** What a panel adds to the map. */
export interface Overlay {
  /** A TileJSON to show in place of the plan. */
  difference?: string;
  path?: Geometry[];
  radioPath?: Geometry[];
  problems?: Geometry[];
  focus?: Geometry;
}

export interface PanelProps {
  scenario: Scenario;
  plan: Plan | undefined;
  canPlan: boolean;
}
