import { convertFiles } from '../../src/formats/import/convert.js';

/** A place this many metres east and north of 10° E, 50° N. */
export const at = (eastM, northM) => [10 + eastM / 71_695.75, 50 + northM / 111_229.06];

export const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});

export const line = (id, places, more = {}) =>
  feature(
    'LineString',
    places.map((place) => at(...place)),
    { id, ...more },
  );

export const collection = (...features) => ({ type: 'FeatureCollection', features });

export const bytesOf = (content) =>
  content instanceof Uint8Array
    ? content
    : Buffer.from(typeof content === 'string' ? content : JSON.stringify(content));

export const convert = (files, options) =>
  convertFiles(
    Object.entries(files).map(([name, content]) => ({ name, bytes: bytesOf(content) })),
    options,
  );

export const codesOf = ({ report }) => report.totals.map(({ code }) => code);

/** A village of five streets by five, with a house in each block. */
export function village() {
  const nodes = [];
  const node = (eastM, northM) =>
    nodes.push({
      id: nodes.length + 1,
      position: at(eastM, northM).map((value) => Number(value.toFixed(7))),
    });
  const steps = [0, 1, 2, 3, 4];
  const grid = steps.map((row) => steps.map((column) => node(150 * column, 150 * row)));
  const streets = [...grid, ...steps.map((column) => grid.map((row) => row[column]))].map((refs) => ({
    refs,
    tags: { highway: 'residential' },
  }));
  const houses = steps.slice(1).flatMap((row) =>
    steps.slice(1).map((column) => {
      const refs = [
        [0, 0],
        [30, 0],
        [30, 20],
        [0, 20],
      ].map(([east, north]) => node(150 * column - 120 + east, 150 * row - 130 + north));
      return { refs: [...refs, refs[0]], tags: { building: 'apartments', 'building:levels': '4' } };
    }),
  );
  return { nodes, ways: [...streets, ...houses], node };
}

export function osmXml({ nodes, ways }, order = (elements) => elements) {
  const tagsOf = (tags) =>
    Object.entries(tags)
      .map(([key, value]) => `<tag k="${key}" v="${value}"/>`)
      .join('');
  const elements = [
    ...nodes.map(
      ({ id, position: [lon, lat], tags = {} }) =>
        `<node id="${id}" lon="${lon}" lat="${lat}">${tagsOf(tags)}</node>`,
    ),
    ...ways.map(
      ({ refs, tags }, index) =>
        `<way id="${index + 1}">${refs.map((ref) => `<nd ref="${ref}"/>`).join('')}${tagsOf(tags)}</way>`,
    ),
  ];
  return `<?xml version="1.0"?>\n<osm version="0.6">${order(elements).join('\n')}</osm>`;
}
