// How the grids of a map are coloured.
import { figure } from '../wording.js';
import type { MapGrid } from './map-grid.js';
import { SHORTFALL, type SignalBand, type SignalBasis } from './signal-basis.js';

type Rgba = readonly number[];

/** From strong to weak. They fall in lightness, so that their order shows with any colour vision. */
const CLASS_COLOURS = ['#fdf4a0', '#b5e07a', '#5cc59a', '#3a98b5', '#4a5aa8', '#4b2160'];
/** Their number is prime, so that neighbours seldom share one whatever the number of sectors. */
const SERVER_COLOURS = [
  '#e69f00',
  '#56b4e9',
  '#cc79a7',
  '#8fd175',
  '#f0e442',
  '#7f6fd0',
  '#e8684a',
  '#2fb5a0',
  '#b58a5a',
  '#9ad0f0',
  '#f5a9c8',
];
/** Greys, which no class has, so that they read as "no service" with any colour vision. */
const [SLOW_DOWNLINK_COLOUR, SLOW_UPLINK_COLOUR] = ['#141414', '#9a9a9a'];
const DARKEST_SHADE = 170;

export interface MapLayer {
  title: string;
  /** Whether values may be blended between cells. */
  isSmooth: boolean;
  legend: { label: string; colour: string }[];
  /** `shortfall` is that of the nearest cell. */
  colourOf: (value: number, shortfall?: number) => Rgba;
}

const rgbaOf = (colour: string): Rgba => [...Buffer.from(colour.slice(1), 'hex'), 255];

/** `floors` are the lower ends of all classes but the weakest. */
function classed(title: string, unit: string, floors: number[]): MapLayer {
  const colours = CLASS_COLOURS.map(rgbaOf);
  const labelOf = (rank: number): string =>
    rank === 0
      ? `${floors[0]} ${unit} or more`
      : rank === floors.length
        ? `Under ${floors[rank - 1]} ${unit}`
        : `${floors[rank]} to ${floors[rank - 1]} ${unit}`;
  return {
    title,
    isSmooth: true,
    legend: CLASS_COLOURS.map((colour, rank) => ({
      label: labelOf(rank).replaceAll('-', '−'),
      colour,
    })),
    colourOf: (value) => colours.at(floors.findIndex((floor) => value >= floor)) as Rgba,
  };
}

/** Round and even steps from the speed that is sold toward the most that the radio gives. */
function speedFloors({ minDownlinkMbps, topSpeedMbps }: SignalBasis): number[] {
  const leastMbps = minDownlinkMbps < topSpeedMbps ? minDownlinkMbps : 0;
  const evenMbps = (topSpeedMbps - leastMbps) / CLASS_COLOURS.length;
  const unitMbps = 10 ** Math.floor(Math.log10(evenMbps));
  const stepMbps = unitMbps * Math.floor(evenMbps / unitMbps);
  return [5, 4, 3, 2, 1].map((steps) => Number(figure(leastMbps + steps * stepMbps)));
}

function speedLayer(basis: SignalBasis): MapLayer {
  const { minDownlinkMbps, minUplinkMbps, minSinrDb } = basis;
  const floors = speedFloors(basis);
  const layer = classed('Downlink speed', 'Mbit/s', floors);
  const { legend } = layer;
  const lowestMbps = floors[floors.length - 1];
  if (minDownlinkMbps > 0 && minDownlinkMbps < lowestMbps)
    legend[floors.length].label = `${figure(minDownlinkMbps)} to ${lowestMbps} Mbit/s`;
  if (minUplinkMbps > 0)
    legend.push({
      label: `Uplink under the ${figure(minUplinkMbps)} Mbit/s sold`,
      colour: SLOW_UPLINK_COLOUR,
    });
  if (minDownlinkMbps > 0)
    legend.push({ label: `Under the ${figure(minDownlinkMbps)} Mbit/s sold`, colour: SLOW_DOWNLINK_COLOUR });
  else if (minSinrDb !== null) legend.push({ label: 'Under the least SINR', colour: SLOW_DOWNLINK_COLOUR });
  const slowColours = new Map<number | undefined, Rgba>([
    [SHORTFALL.DOWNLINK, rgbaOf(SLOW_DOWNLINK_COLOUR)],
    [SHORTFALL.UPLINK, rgbaOf(SLOW_UPLINK_COLOUR)],
  ]);
  return { ...layer, colourOf: (mbps, shortfall) => slowColours.get(shortfall) ?? layer.colourOf(mbps) };
}

const serverColours = SERVER_COLOURS.map(rgbaOf);

const PLAIN_LAYERS = {
  signal: classed('Signal', 'dBm', [-50, -60, -70, -80, -90]),
  sinr: classed('SINR', 'dB', [20, 15, 10, 5, 0]),
  server: {
    title: 'Best server',
    isSmooth: false,
    legend: [{ label: 'A colour for each sector', colour: SERVER_COLOURS[0] }],
    colourOf: (server) => serverColours[server % serverColours.length],
  },
  rsrp: classed('RSRP', 'dBm', [-80, -90, -100, -110, -120]),
  hills: {
    title: 'Hill shading',
    isSmooth: true,
    legend: [],
    colourOf: (light) =>
      light < 0 ? [20, 25, 35, -DARKEST_SHADE * light] : [255, 255, 255, 255 * Math.min(1, 2 * light)],
  },
} satisfies Record<string, MapLayer>;

/** The band that each layer of a signal map draws. */
export const SIGNAL_LAYERS = {
  signal: 'signalDbm',
  sinr: 'sinrDb',
  server: 'server',
  rsrp: 'rsrpDbm',
  speed: 'downlinkMbps',
} as const satisfies Record<string, SignalBand>;

export type SignalLayerName = keyof typeof SIGNAL_LAYERS;

/** A grid, and all that decides its colours. It can be sent to a thread. */
export type Raster =
  | { name: 'hills'; grid: MapGrid }
  | { name: SignalLayerName; grid: MapGrid; basis: SignalBasis; shortfall: Float32Array };

export function mapLayerOf(raster: Raster): MapLayer {
  return raster.name === 'speed' ? speedLayer(raster.basis) : PLAIN_LAYERS[raster.name];
}
