// What each report's map shows, in colours that stay apart for the colour-blind.
import type { MapFeature } from '../../planning/gis/layers.js';
import type { LayerFeatures } from '../../planning/gis/plan-layers.js';
import type { MapGroup } from './svg-map.js';

const [ORANGE, BLUE, GREEN, PURPLE, RED, GREY, BLACK] = [
  '#d55e00',
  '#0072b2',
  '#009e73',
  '#cc79a7',
  '#c1121f',
  '#7b8794',
  '#1c2733',
];

type Picker = (layer: string, values?: MapFeature['properties']) => MapFeature[];

const pickerOf =
  (layers: Partial<LayerFeatures>): Picker =>
  (layer, values = {}) =>
    (layers[layer] ?? []).filter(({ properties }) =>
      Object.entries(values).every(([name, value]) => (properties[name] ?? false) === value),
    );

export function planGroups(layers: LayerFeatures): MapGroup[] {
  const pick = pickerOf(layers);
  const trench = (kind: string): MapFeature[] => pick('trenches', { kind, isBuilt: false });
  return [
    {
      legend: 'Radio link',
      colour: '#b7d5e8',
      widthPx: 0.6,
      features: pick('radio_links', { kind: 'ACCESS' }),
    },
    {
      legend: 'Relay link',
      colour: PURPLE,
      widthPx: 1.5,
      features: [...pick('radio_links', { kind: 'RELAY' }), ...pick('radio_links', { kind: 'BACKBONE' })],
    },
    { legend: 'Demand', colour: GREY, symbol: 'dot', features: pick('demands', { served: true }) },
    { legend: 'Demand not served', colour: RED, symbol: 'dot', features: pick('demands', { served: false }) },
    {
      legend: 'Point not covered',
      colour: '#e69f00',
      symbol: 'dot',
      features: pick('test_points', { covered: false }),
    },
    {
      legend: 'Fiber',
      colour: BLUE,
      widthPx: 1.5,
      features: pick('trenches').length > 0 ? [] : pick('fibers'),
    },
    { legend: 'Built before', colour: GREY, widthPx: 2.2, features: pick('trenches', { isBuilt: true }) },
    { legend: 'Existing duct', colour: GREEN, widthPx: 2.2, features: trench('EXISTING_DUCT') },
    {
      legend: 'New trench',
      colour: ORANGE,
      widthPx: 2.2,
      features: [...trench('NEW_TRENCH'), ...trench('DROP')],
    },
    {
      legend: 'Sector',
      colour: '#56b4e9',
      symbol: 'wedge',
      features: pick('cells').filter(({ properties }) => properties.azimuthDeg !== null),
    },
    { legend: 'Relay', colour: PURPLE, symbol: 'triangle', isLabelled: true, features: pick('relays') },
    { legend: 'Station', colour: BLUE, symbol: 'triangle', isLabelled: true, features: pick('stations') },
    { legend: 'OLT', colour: BLACK, symbol: 'square', isLabelled: true, features: pick('olts') },
    { legend: 'Splitter', colour: PURPLE, symbol: 'diamond', features: pick('splitters') },
  ];
}

export function differenceGroups(layers: LayerFeatures): MapGroup[] {
  const pick = pickerOf(layers);
  const changes = [
    ['KEPT', GREY],
    ['REMOVED', ORANGE],
    ['CHANGED', PURPLE],
    ['ADDED', GREEN],
  ];
  return [
    ...changes.map(([change, colour]): MapGroup => ({
      legend: `Trench ${change.toLowerCase()}`,
      colour,
      widthPx: 2.2,
      features: pick('trench_changes', { change }),
    })),
    ...['Station', 'Relay', 'Splitter'].flatMap((kind) =>
      changes.map(([change, colour]): MapGroup => ({
        legend: `${kind} ${change.toLowerCase()}`,
        colour,
        symbol: kind === 'Splitter' ? 'diamond' : 'triangle',
        isLabelled: kind !== 'Splitter' && change !== 'KEPT',
        features: pick('equipment_changes', { change, kind: kind.toUpperCase() }),
      })),
    ),
  ];
}
