// How the grids of a map are coloured.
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
const DARKEST_SHADE = 170;

interface MapLayer {
  title: string;
  /** Whether values may be blended between cells. */
  isSmooth: boolean;
  legend: { label: string; colour: string }[];
  colourOf: (value: number) => Rgba;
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

const serverColours = SERVER_COLOURS.map(rgbaOf);

export const MAP_LAYERS = {
  signal: classed('Signal', 'dBm', [-50, -60, -70, -80, -90]),
  sinr: classed('SINR', 'dB', [20, 15, 10, 5, 0]),
  server: {
    title: 'Best server',
    isSmooth: false,
    legend: [{ label: 'A colour for each sector', colour: SERVER_COLOURS[0] }],
    colourOf: (server) => serverColours[server % serverColours.length],
  },
  hills: {
    title: 'Hill shading',
    isSmooth: true,
    legend: [],
    colourOf: (light) =>
      light < 0 ? [20, 25, 35, -DARKEST_SHADE * light] : [255, 255, 255, 255 * Math.min(1, 2 * light)],
  },
} satisfies Record<string, MapLayer>;

export type MapLayerName = keyof typeof MAP_LAYERS;
