// How each kind of feature is drawn, on the map and in the legend. The colours are Okabe and Ito's, which
// colour-blind people can tell apart, and no two kinds differ by colour alone.
import type { FilterSpecification, LayerSpecification } from 'maplibre-gl';

export const COLOURS = {
  blue: '#0072b2',
  vermilion: '#d55e00',
  green: '#009e73',
  orange: '#e69f00',
  purple: '#cc79a7',
  sky: '#56b4e9',
  yellow: '#f0e442',
  ink: '#1d2733',
  grey: '#8793a0',
  pale: '#ccd2d9',
};

/** SVG paths in a box of 20 by 20. */
export const SHAPES = {
  triangle: 'M10 2 18.5 17H1.5Z',
  diamond: 'M10 2 18 10 10 18 2 10Z',
  square: 'M3 3H17V17H3Z',
  circle: 'M3 10a7 7 0 1 0 14 0a7 7 0 1 0-14 0Z',
  sector: 'M10 10 5.3 2.6A8.8 8.8 0 0 1 14.7 2.6Z',
  plus: 'M7 2h6v5h5v6h-5v5H7v-5H2V7h5Z',
  cross: 'M5.5 2 10 6.5 14.5 2 18 5.5 13.5 10 18 14.5 14.5 18 10 13.5 5.5 18 2 14.5 6.5 10 2 5.5Z',
};

export type SourceName =
  'inventory' | 'plan' | 'difference' | 'path' | 'radioPath' | 'streets' | 'found' | 'problems';

export interface Look {
  label: string;
  source: SourceName;
  layer?: string;
  filter?: FilterSpecification;
  colour: string;
  /** A point's size or a line's width, in pixels. */
  sizePx: number;
  /** A look with no shape is a line. */
  shape?: keyof typeof SHAPES;
  dashes?: number[];
  /** Turned to each feature's azimuth, and a disc where it has none. */
  isCell?: boolean;
  /** Drawn only while there is no plan over it. */
  isInputOnly?: boolean;
  /** Left out over a signal map, which says the same and would be hidden by it. */
  hidesSignal?: boolean;
}

const is = (field: string, value: string | number | boolean): FilterSpecification => [
  '==',
  ['get', field],
  value,
];
const hasRole = (role: string): FilterSpecification => ['in', role, ['get', 'roles']];
const all = (...filters: FilterSpecification[]): FilterSpecification =>
  ['all', ...filters] as FilterSpecification;
const SLOW_CAUSES = ['SLOW_DOWNLINK', 'SLOW_UPLINK'];
const hasCause = (causes: string[]): FilterSpecification =>
  ['any', ...causes.map((cause) => is('unservedCause', cause))] as FilterSpecification;
const unbuilt = (kind: string): FilterSpecification => all(is('kind', kind), is('isBuilt', false));
const { blue, vermilion, green, orange, purple, sky, yellow, ink, grey, pale } = COLOURS;
const ducts = { source: 'inventory', layer: 'ducts' } as const;
const sites = { source: 'inventory', layer: 'sites' } as const;
const inPlan = (layer: string): Pick<Look, 'source' | 'layer'> => ({ source: 'plan', layer });
const trenchChanges = { source: 'difference', layer: 'trench_changes' } as const;
const equipmentChanges = { source: 'difference', layer: 'equipment_changes' } as const;

/** A fuller cell is both darker and larger. */
const CELL_LOOKS = (
  [
    ['Cell load under 40%', 0, 0.4, '#9ecae1', 52],
    ['Cell load 40 to 70%', 0.4, 0.7, '#4292c6', 64],
    ['Cell load from 70%', 0.7, 2, '#08306b', 76],
  ] as const
).map(([label, least, below, colour, sizePx]): Look => ({
  label,
  ...inPlan('cells'),
  filter: all(['>=', ['get', 'load'], least], ['<', ['get', 'load'], below]),
  colour,
  shape: 'sector',
  sizePx,
  isCell: true,
}));

/** From the bottom up. */
export const LOOKS: Look[] = [
  { label: 'Street or corridor', ...ducts, filter: is('existing', false), colour: pale, sizePx: 1.5 },
  { label: 'Found', source: 'found', colour: yellow, sizePx: 8 },
  { label: 'Selected street', source: 'streets', colour: sky, sizePx: 7 },
  { label: 'Existing duct', ...ducts, filter: is('existing', true), colour: '#5fb89c', sizePx: 2.5 },
  {
    label: 'Forbidden street',
    ...ducts,
    filter: is('maxFibers', 0),
    colour: ink,
    sizePx: 2,
    dashes: [1, 1.5],
  },
  {
    label: 'Test point',
    ...sites,
    filter: hasRole('TEST_POINT'),
    colour: pale,
    shape: 'square',
    sizePx: 7,
    isInputOnly: true,
  },
  {
    label: 'Covered',
    hidesSignal: true,
    ...inPlan('test_points'),
    filter: is('covered', true),
    colour: '#b5dff5',
    shape: 'square',
    sizePx: 8,
  },
  {
    label: 'Not covered',
    ...inPlan('test_points'),
    filter: is('covered', false),
    colour: orange,
    shape: 'cross',
    sizePx: 10,
  },
  {
    label: 'Splitter site',
    ...sites,
    filter: hasRole('SPLITTER'),
    colour: grey,
    shape: 'diamond',
    sizePx: 9,
    isInputOnly: true,
  },
  { label: 'Relay site', ...sites, filter: hasRole('RELAY'), colour: pale, shape: 'diamond', sizePx: 10 },
  {
    label: 'Station site',
    ...sites,
    filter: hasRole('STATION'),
    colour: '#aab3bd',
    shape: 'triangle',
    sizePx: 11,
  },
  {
    label: 'Demand',
    ...sites,
    filter: hasRole('DEMAND'),
    colour: purple,
    shape: 'circle',
    sizePx: 11,
    isInputOnly: true,
  },
  {
    label: 'OLT or base',
    ...sites,
    filter: ['any', hasRole('OLT'), hasRole('BASE')] as FilterSpecification,
    colour: ink,
    shape: 'square',
    sizePx: 16,
    isInputOnly: true,
  },
  {
    label: 'Traced path',
    source: 'path',
    filter: ['==', ['geometry-type'], 'LineString'],
    colour: yellow,
    sizePx: 14,
  },
  { label: 'Radio path', source: 'radioPath', colour: ink, sizePx: 3, dashes: [2, 1] },
  {
    label: 'Selected site',
    source: 'path',
    filter: ['==', ['geometry-type'], 'Point'],
    colour: yellow,
    shape: 'circle',
    sizePx: 46,
  },
  {
    label: 'Serves',
    hidesSignal: true,
    ...inPlan('radio_links'),
    filter: is('kind', 'ACCESS'),
    colour: purple,
    sizePx: 1.2,
    dashes: [3, 2],
  },
  {
    label: 'Relay link',
    ...inPlan('radio_links'),
    filter: ['!=', ['get', 'kind'], 'ACCESS'],
    colour: green,
    sizePx: 2.2,
  },
  { label: 'Built earlier', ...inPlan('trenches'), filter: is('isBuilt', true), colour: grey, sizePx: 4 },
  { label: 'Duct in use', ...inPlan('trenches'), filter: unbuilt('EXISTING_DUCT'), colour: green, sizePx: 4 },
  {
    label: 'New trench',
    ...inPlan('trenches'),
    filter: unbuilt('NEW_TRENCH'),
    colour: vermilion,
    sizePx: 5.5,
  },
  { label: 'Drop', ...inPlan('trenches'), filter: unbuilt('DROP'), colour: orange, sizePx: 3.5 },
  { label: 'Fiber', ...inPlan('fibers'), colour: ink, sizePx: 1 },
  {
    label: 'Served demand',
    ...inPlan('demands'),
    filter: is('served', true),
    colour: purple,
    shape: 'circle',
    sizePx: 11,
  },
  {
    label: 'Unserved demand',
    ...inPlan('demands'),
    filter: all(is('served', false), ['!', hasCause([...SLOW_CAUSES, 'NOT_NEEDED'])] as FilterSpecification),
    colour: vermilion,
    shape: 'cross',
    sizePx: 12,
  },
  {
    label: 'Too slow to sell',
    ...inPlan('demands'),
    filter: hasCause(SLOW_CAUSES),
    colour: vermilion,
    shape: 'diamond',
    sizePx: 12,
  },
  {
    label: 'Not needed',
    ...inPlan('demands'),
    filter: hasCause(['NOT_NEEDED']),
    colour: grey,
    shape: 'cross',
    sizePx: 10,
  },
  ...CELL_LOOKS,
  { label: 'OLT', ...inPlan('olts'), colour: ink, shape: 'square', sizePx: 24 },
  { label: 'Station', ...inPlan('stations'), colour: blue, shape: 'triangle', sizePx: 24 },
  { label: 'Splitter', ...inPlan('splitters'), colour: sky, shape: 'diamond', sizePx: 16 },
  { label: 'Relay', ...inPlan('relays'), colour: green, shape: 'diamond', sizePx: 20 },
  { label: 'Pinned', ...sites, filter: is('state', 'REQUIRED'), colour: ink, shape: 'plus', sizePx: 12 },
  { label: 'Forbidden', ...sites, filter: is('state', 'FORBIDDEN'), colour: ink, shape: 'cross', sizePx: 14 },
  { label: 'Trench kept', ...trenchChanges, filter: is('change', 'KEPT'), colour: grey, sizePx: 3 },
  {
    label: 'Trench removed',
    ...trenchChanges,
    filter: is('change', 'REMOVED'),
    colour: vermilion,
    sizePx: 4,
    dashes: [1, 0.8],
  },
  { label: 'Trench added', ...trenchChanges, filter: is('change', 'ADDED'), colour: blue, sizePx: 5 },
  {
    label: 'Kept',
    ...equipmentChanges,
    filter: is('change', 'KEPT'),
    colour: grey,
    shape: 'circle',
    sizePx: 16,
  },
  {
    label: 'Changed',
    ...equipmentChanges,
    filter: is('change', 'CHANGED'),
    colour: orange,
    shape: 'diamond',
    sizePx: 20,
  },
  {
    label: 'Removed',
    ...equipmentChanges,
    filter: is('change', 'REMOVED'),
    colour: vermilion,
    shape: 'cross',
    sizePx: 20,
  },
  {
    label: 'Added',
    ...equipmentChanges,
    filter: is('change', 'ADDED'),
    colour: blue,
    shape: 'plus',
    sizePx: 21,
  },
  { label: 'Problem', source: 'problems', colour: vermilion, shape: 'cross', sizePx: 22 },
];

const ALL_ROUND = ', all round';

/** The look that an icon's name stands for. */
export function lookOfIcon(name: string): Look | undefined {
  const look = LOOKS.find(({ label }) => label === name || label + ALL_ROUND === name);
  return look && name !== look.label ? { ...look, shape: 'circle' } : look;
}

export function layerOf({
  label,
  source,
  layer,
  filter,
  colour,
  sizePx,
  shape,
  dashes,
  isCell,
}: Look): LayerSpecification {
  const common = { id: label, source, ...(layer && { 'source-layer': layer }), ...(filter && { filter }) };
  if (shape)
    return {
      ...common,
      type: 'symbol',
      layout: {
        'icon-image': label,
        'icon-allow-overlap': true,
        'icon-ignore-placement': true,
        ...(layer === 'demands' && { 'icon-size': ['interpolate', ['linear'], ['zoom'], 13, 0.55, 15, 1] }),
        ...(isCell && {
          'icon-image': ['case', ['has', 'azimuthDeg'], label, label + ALL_ROUND],
          'icon-rotate': ['coalesce', ['get', 'azimuthDeg'], 0],
          'icon-rotation-alignment': 'map',
          'icon-size': ['interpolate', ['linear'], ['zoom'], 10, 0.6, 12.5, 1.1, 17, 1.5],
        }),
      },
      paint: { 'icon-opacity': isCell ? 0.75 : 1 },
    };
  return {
    ...common,
    type: 'line',
    layout: { 'line-join': 'round', 'line-cap': dashes ? 'butt' : 'round' },
    paint: { 'line-color': colour, 'line-width': sizePx, ...(dashes && { 'line-dasharray': dashes }) },
  };
}

export const ICON_PIXEL_RATIO = 2;

/** Symbols are drawn here, so that the map needs no sprite or font from elsewhere. */
export function iconOf({ shape = 'circle', colour, sizePx, isCell }: Look): ImageData {
  const side = sizePx * ICON_PIXEL_RATIO;
  const pen = new OffscreenCanvas(side, side).getContext('2d') as OffscreenCanvasRenderingContext2D;
  const outline = new Path2D(SHAPES[shape]);
  pen.scale(side / 20, side / 20);
  Object.assign(pen, {
    fillStyle: colour,
    // A pale sector would vanish on a signal map.
    strokeStyle: isCell ? '#08306b' : '#fff',
    lineWidth: isCell ? 0.6 : 2.4,
    lineJoin: 'round',
  });
  pen.stroke(outline);
  pen.fill(outline);
  return pen.getImageData(0, 0, side, side);
}
