import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { codesOf, collection, convert, feature, osmXml, village } from '../support/gis-files.js';

const NAME = 'Łódź';
const HEAD = '<?xml version="1.0" encoding="UTF-8"?>';
const named = ({ nodes, ways }) => ({
  nodes,
  ways: ways.map((way) => ({ ...way, tags: { ...way.tags, name: NAME } })),
});
const FILES = {
  KML: {
    'masts.kml': `${HEAD}<kml><Placemark><name>${NAME}</name><Point><coordinates>10,50</coordinates></Point></Placemark></kml>`,
  },
  GPX: { 'masts.gpx': `${HEAD}<gpx version="1.1"><wpt lat="50" lon="10"><name>${NAME}</name></wpt></gpx>` },
  GML: {
    'masts.gml': `${HEAD}<a:FeatureCollection xmlns:a="urn:a" xmlns:gml="http://www.opengis.net/gml"><gml:featureMember><a:masts><a:place>
      <gml:Point srsName="EPSG:4326"><gml:coordinates>10,50</gml:coordinates></gml:Point></a:place><a:name>${NAME}</a:name></a:masts></gml:featureMember></a:FeatureCollection>`,
  },
  OSM: { 'village.osm': osmXml(named(village())) },
  MapInfo: {
    'masts.mif':
      'Version 300\nCharset "Neutral"\nDelimiter ","\nCoordSys Earth Projection 1, 104\nColumns 1\n  name Char(20)\nData\n\nPoint 10 50\n',
    'masts.mid': `"${NAME}"\n`,
  },
};
const namesOf = ({ scenario: { sites, ducts = [] } }) => [...sites, ...ducts].map(({ name }) => name);

test.each(Object.keys(FILES))(
  '%s in a code page that it does not name takes --encoding, or reports the guess',
  async (format) => {
    const files = Object.fromEntries(
      Object.entries(FILES[format]).map(([name, text]) => [name, iconv.encode(text, 'windows-1250')]),
    );
    const guessed = await convert(files);
    expect(guessed.report.items.map(({ message }) => message).join()).toContain('was read as windows-1252');
    for (const given of [files, FILES[format]]) {
      const told = await convert(given, { encoding: 'windows-1250' });
      expect(namesOf(told)).toContain(NAME);
      expect(codesOf(told)).not.toContain('FILE_NOTE');
    }
  },
);

const json = (name) => JSON.stringify(collection(feature('Point', [10, 50], { name })));

test.each([
  ['a comment', `// exported\r\n${json('a')}`, /not valid JSON.*'\/'/],
  ['a Markdown fence', `\`\`\`json\n${json('a')}\n\`\`\``, /not valid JSON.*'`'/],
  // The second byte of this character is a backslash.
  ['Shift JIS', iconv.encode(json('表あ'), 'cp932'), /not valid JSON.*give --encoding/],
])('JSON that %s breaks is refused with that cause', async (_, content, cause) => {
  await expect(convert({ 'masts.json': content })).rejects.toThrow(cause);
});
